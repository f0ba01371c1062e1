//! Which module names which, read from the tokens of the source. Comments and strings name nothing.
//!
//! A path that does not start with `crate`, `super` or `self` starts with a child of its module, with another crate,
//! or with a name that a `use` brought in. So only the first kind can lead anywhere new.

use rustc_lexer::TokenKind;

/// The segments of a path from the root of the crate.
pub type Path = Vec<String>;

pub struct Import {
    pub module: Path,
    pub target: Path,
}

/// The modules of a crate and their imports, without those that only tests compile.
#[derive(Default)]
pub struct Crate {
    pub modules: Vec<Path>,
    pub imports: Vec<Import>,
}

/// Gives the text of a file, by its name below `src/`.
pub type Files<'a> = &'a dyn Fn(&str) -> Option<String>;

impl Crate {
    pub fn read(files: Files) -> Self {
        let mut found = Self::default();
        found.scan(&tokens(&files("lib.rs").expect("lib.rs")), &[], files);
        found
    }

    fn scan<'t>(&mut self, mut rest: &'t [&'t str], module: &[String], files: Files) {
        loop {
            rest = match rest {
                [] => return,
                ["#", "[", "cfg", "(", "test", ..] | ["#", "[", "cfg", "(", "all", "(", "test", ..] => {
                    after_item(split_bracket(&rest[1..]).1)
                }
                // This says who may look, and imports nothing.
                ["pub", "(", "in", ..] => split_bracket(&rest[1..]).1,
                ["mod", name, ";", after @ ..] => {
                    let child = with_segment(module, name);
                    let stem = child.join("/");
                    let text = files(&format!("{stem}.rs")).or_else(|| files(&format!("{stem}/mod.rs"))).expect(&stem);
                    self.scan_module(&tokens(&text), child, files);
                    after
                }
                ["mod", name, "{", ..] => {
                    let (body, after) = split_bracket(&rest[2..]);
                    self.scan_module(body, with_segment(module, name), files);
                    after
                }
                ["use", path @ ..] => self.scan_path(path, module, None),
                ["crate" | "super" | "self", ":", ":", ..] => self.scan_path(rest, module, None),
                [_, after @ ..] => after,
            };
        }
    }

    fn scan_module(&mut self, body: &[&str], module: Path, files: Files) {
        self.scan(body, &module, files);
        self.modules.push(module);
    }

    /// Reads a path, or a tree of them, that goes on from `start`. Gives the tokens after it.
    fn scan_path<'t>(&mut self, tokens: &'t [&'t str], module: &[String], start: Option<Path>) -> &'t [&'t str] {
        let (target, after) = match tokens {
            ["{", ..] => {
                let (mut branches, after) = split_bracket(tokens);
                while !branches.is_empty() {
                    branches = after_item(self.scan_path(branches, module, start.clone()));
                }
                return after;
            }
            [] | ["*" | "<", ..] => (start, tokens),
            [segment, ":", ":", more @ ..] => return self.scan_path(more, module, follow(start, segment, module)),
            [segment, after @ ..] => (follow(start, segment, module), after),
        };
        self.imports.extend(target.map(|target| Import { module: module.to_vec(), target }));
        after
    }
}

/// Where one more segment leads from `start`. `None` is a path that has named no place in this crate.
fn follow(start: Option<Path>, segment: &str, module: &[String]) -> Option<Path> {
    match (start, segment) {
        (_, "crate") => Some(Vec::new()),
        (None, "self" | "super") => follow(Some(module.to_vec()), segment, module),
        (None, _) => None,
        (Some(path), "self") => Some(path),
        (Some(path), "super") => Some(path[..path.len() - 1].to_vec()),
        (Some(path), _) => Some(with_segment(&path, segment)),
    }
}

fn with_segment(path: &[String], segment: &str) -> Path {
    [path, &[segment.to_owned()]].concat()
}

fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let token = rustc_lexer::first_token(text);
        if !matches!(token.kind, TokenKind::Whitespace | TokenKind::LineComment | TokenKind::BlockComment { .. }) {
            tokens.push(&text[..token.len]);
        }
        text = &text[token.len..];
    }
    tokens
}

/// What the bracket at the start holds, and what comes after it.
fn split_bracket<'t>(tokens: &'t [&'t str]) -> (&'t [&'t str], &'t [&'t str]) {
    let mut depth = 0;
    for (i, token) in tokens.iter().enumerate() {
        match *token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 1 => return (&tokens[1..i], &tokens[i + 1..]),
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    panic!("a bracket is not closed");
}

/// An item ends with a semicolon or a block, and one of a list with a comma or with the list.
fn after_item<'t>(tokens: &'t [&'t str]) -> &'t [&'t str] {
    match tokens {
        [] | [")" | "]" | "}", ..] => tokens,
        [";" | ",", after @ ..] => after,
        ["{", ..] => split_bracket(tokens).1,
        ["(" | "[", ..] => after_item(split_bracket(tokens).1),
        [_, after @ ..] => after_item(after),
    }
}
