//! What a statement that is not evaluated does with the matrices that it names.

use crate::notation::parse::cursor::Cursor;

/// Parts of the names of functions that answer a question about a matrix or a code.
const QUESTIONS: [&str; 19] = [
    "weight",
    "distance",
    "dimension",
    "length",
    "rank",
    "size",
    "shape",
    "cardinality",
    "nrows",
    "ncols",
    "numberof",
    "automorphism",
    "isself",
    "is_self",
    "iscyclic",
    "is_cyclic",
    "radius",
    "spectrum",
    "minimumword",
];
/// With one of these endings, a name such as `BestLengthLinearCode` rather makes a code or a matrix.
const MAKERS: [&str; 5] = ["code", "mat", "matrix", "resize", "reshape"];
/// A question such as `MinimumWeightWords` has rows for its answer.
const ROWS: [&str; 3] = ["words", "vectors", "basis"];
/// Parts of the names of functions that show a matrix or a code as it is.
const VIEWS: [&str; 5] = ["print", "disp", "show", "generatormat", "generator_mat"];

/// What a function or a bracket makes of what it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Answer,
    View,
    Unknown,
}

impl Effect {
    fn of(function: &str) -> Self {
        let lower_case = function.to_lowercase();
        let has_any = |parts: &[&str]| parts.iter().any(|part| lower_case.contains(part));
        if has_any(&QUESTIONS) && !MAKERS.iter().any(|ending| lower_case.ends_with(ending)) {
            Self::Answer
        } else if has_any(&VIEWS) {
            Self::View
        } else {
            Self::Unknown
        }
    }
}

/// One place where a matrix is named.
pub(super) struct Use<'a> {
    pub(super) after: Cursor<'a>,
    /// Whether the matrix is only asked about or shown, so that no other is made of it.
    pub(super) only_looks: bool,
}

pub(super) fn find<'a>(mut text: Cursor<'a>, is_matrix: impl Fn(&str) -> bool) -> Vec<Use<'a>> {
    // What the brackets that are open make of their inside, all told.
    let (mut found, mut open) = (Vec::new(), Vec::new());
    // The last character, unless it ends a name, and what the last name would do as a function.
    let (mut mark, mut function) = (None, Effect::Unknown);
    while let Some(c) = text.peek() {
        let outer = open.last().copied().unwrap_or(Effect::View);
        if let Some(name) = text.name() {
            if is_matrix(name) {
                let mut end = text;
                let own = eat_methods(&mut end);
                let is_alone = matches!(mark, None | Some('(' | ',')) && end.peek().is_none_or(|c| ",;)".contains(c));
                let is_shown = is_alone && [outer, own] == [Effect::View; 2];
                found.push(Use { after: text, only_looks: is_shown || [outer, own].contains(&Effect::Answer) });
            }
            mark = None;
            function = Effect::of(name);
            continue;
        }
        text.skip_space();
        let mut after_call = text;
        // `LinearCode(G).minimum_distance()`. Each look costs a pass over the bracket.
        if c == '(' && open.len() < 2 && after_call.skip_bracket() && eat_methods(&mut after_call) == Effect::Answer {
            function = Effect::Answer;
        }
        // Elsewhere MATLAB's `'` transposes.
        if c == '"' || c == '\'' && matches!(mark, Some('(' | ',')) {
            text.advance();
            text.skip_while(|next| next != c);
        }
        match c {
            '(' if outer != Effect::Answer && function != Effect::View => open.push(function),
            '[' | '{' if outer != Effect::Answer => open.push(Effect::Unknown),
            '(' | '[' | '{' => open.push(outer),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
        mark = Some(c);
        function = Effect::Unknown;
        text.advance();
    }
    found
}

/// Takes any methods, such as `.dual_code().minimum_distance()`, and tells what they come to.
fn eat_methods(cursor: &mut Cursor) -> Effect {
    let mut effect = Effect::View;
    while cursor.touching() == Some('.') && cursor.eat(".") {
        let method = cursor.name().map_or(Effect::Unknown, Effect::of);
        if effect != Effect::Answer && method != Effect::View {
            effect = method;
        }
        if cursor.touching() == Some('(') {
            cursor.skip_bracket();
        }
    }
    effect
}

/// Whether a line is one question, such as `MinimumWeight(C);` or `C.weight_distribution()`.
pub(in crate::notation::parse::matrix) fn is_question(mut line: Cursor) -> bool {
    let lower_case = line.rest().to_lowercase();
    line.eat_word("time");
    let Some(name) = line.name() else { return false };
    let effect = match line.touching() {
        Some('(') if line.skip_bracket() => Effect::of(name),
        _ => eat_methods(&mut line),
    };
    line.eat(";");
    effect == Effect::Answer && line.peek().is_none() && !ROWS.iter().any(|word| lower_case.contains(word))
}
