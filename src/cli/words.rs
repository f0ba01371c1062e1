//! `hensel words`: the words of a code, or its light ones, as they are found.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;

use super::ideals::parse_limit;
use super::input::{Query, metric_parser};
use super::output::Output;
use super::progress::{SearchBar, Threads};
use super::set_up::TimeLimit;
use super::weights::parse_weight;
use super::{Result, Status, json};
use crate::algebra::distance::{ByWeight, Listed};
use crate::algebra::{self, Code, Control, Error, Metric, Vector, Words, generalized_gray_map, gray_length};
use crate::explore::light_words;
use crate::notation::Style;
use crate::store::Config;

/// Without `--limit`, a code with more words than this gets only the first [`SAMPLE`], and a list of light words ends here.
const LIST_WHOLE_UP_TO: usize = 2_000_000;
const SAMPLE: usize = 100;
/// What the count of a list of light words may take once that list is cut.
const COUNT_PATIENCE: Duration = Duration::from_secs(3);
/// Wider symbols and weights are not aligned.
const MAX_ALIGNED_BITS: u64 = 160;

const EXAMPLES: &str = "\
Examples:
  hensel words -q 4 -n 7 --family hamming --extend self-dual
  hensel words -q 4 -n 7 --family hamming --extend self-dual --gray --json
  hensel words -q 4 -n 31 --family goethals --extend zero-sum --max-weight 8 --limit 20
  hensel words -q 2 -n 47 --family qr --max-weight 12 --limit all > light.txt

All words come in the order of their messages. With --max-weight they come from the lightest on.
Ctrl-C or the time limit gives exit status 3, with the words so far.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel words RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// The weight [default: lee]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// List only the words up to this weight, in a code that may be too large to list
    #[arg(long, value_name = "W", value_parser = parse_weight, allow_negative_numbers = true)]
    max_weight: Option<BigUint>,
    /// List at most N, or all [default: 2,000,000; but 100 of a larger code, without --max-weight]
    #[arg(long, value_name = "N", value_parser = parse_limit, allow_negative_numbers = true)]
    limit: Option<usize>,
    /// Give each word's image under the Gray map, with p^(a-1) symbols of GF(p) for each of its own
    #[arg(long)]
    gray: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    query: Query,
}

enum Selection<'a> {
    All(Words),
    UpTo(&'a BigUint),
}

/// All that can be refused at once is found before anything is printed.
struct Request<'a> {
    code: &'a Code,
    metric: Metric,
    selection: Selection<'a>,
    /// The code has p^log_size words.
    log_size: u64,
    limit: usize,
    is_gray: bool,
    threads: usize,
    control: &'a Control,
    style: Style,
}

/// How a list ended.
enum End {
    Whole,
    /// There is at least one more word.
    Cut,
    Stopped(Error),
}

struct Outcome {
    listed: usize,
    end: End,
}

/// Where the words go.
trait Page {
    /// `shown` is `word` or its image.
    fn write(&mut self, word: &Vector, shown: &Vector) -> io::Result<()>;
    fn flush(&mut self) -> io::Result<()>;
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let clock = args.time_limit.start(out.style)?;
    let code = clock.set_up(|| spec.code())?;
    code.check_has_words()?;
    if args.gray {
        gray_length(code.base().residues(), code.length())?;
    }
    let log_size = clock.set_up(|| code.code_type())?.log_size(code.base()).unwrap_or(0);
    let is_large = log_size as f64 * (code.base().p() as f64).log2() > (LIST_WHOLE_UP_TO as f64).log2();
    let request = Request {
        code: &code,
        metric: args.metric.unwrap_or(Metric::default_for(code.base())),
        selection: match &args.max_weight {
            Some(max_weight) => Selection::UpTo(max_weight),
            None => Selection::All(clock.set_up(|| code.words())?),
        },
        log_size,
        limit: args.limit.unwrap_or(if is_large && args.max_weight.is_none() { SAMPLE } else { LIST_WHOLE_UP_TO }),
        is_gray: args.gray,
        threads: args.threads.or_configured(config),
        control: &clock.control,
        style: out.style,
    };
    let Outcome { listed, end } = if args.query.json { request.write_json(out)? } else { request.write_text(out)? };
    out.flush()?;
    match end {
        End::Cut if args.limit.is_none() => {
            out.note(&format!("only the first {listed} are listed: use --limit N or --limit all"));
        }
        End::Stopped(Error::Cancelled) => {
            out.note("stopped before all words were listed");
            return Ok(Status::StoppedEarly);
        }
        End::Stopped(cause) => {
            out.note(&cause.to_string());
            return Ok(Status::StoppedEarly);
        }
        End::Whole | End::Cut => {}
    }
    Ok(Status::Done)
}

impl Request<'_> {
    fn max_weight(&self) -> Option<&BigUint> {
        if let Selection::UpTo(max_weight) = self.selection { Some(max_weight) } else { None }
    }

    fn write_json(&self, out: &mut Output) -> Result<Outcome> {
        let mut object = json::Object::over(out, self.code.base())?;
        object.field("length", self.code.length())?;
        object.field("metric", self.metric.name())?;
        object.field("max_weight", self.max_weight().map(json::integer))?;
        object.field("gray", self.is_gray)?;
        let outcome = object.streamed("words", |array| self.list(array))?;
        object.field("count", self.count(&outcome).map(json::integer))?;
        object.field("listed", outcome.listed)?;
        object.field("complete", matches!(outcome.end, End::Whole))?;
        object.end()?;
        Ok(outcome)
    }

    /// How many words there are to list, whether or not all were; `None` where that is not known.
    fn count(&self, outcome: &Outcome) -> Option<BigUint> {
        match (&self.selection, &outcome.end) {
            (_, End::Whole) => Some(outcome.listed.into()),
            (Selection::All(_), _) => Some(BigUint::from(self.code.base().p()).pow(self.log_size.try_into().ok()?)),
            (Selection::UpTo(_), End::Stopped(_)) => None,
            (Selection::UpTo(max_weight), End::Cut) => {
                let patience = self.control.with_time_limit(COUNT_PATIENCE);
                let counted = light_words::count(self.code, self.metric, max_weight, self.threads, &patience, |_| {});
                Some(counted.ok()?.counts.into_iter().map(|(_, count)| count).sum())
            }
        }
    }

    fn write_text(&self, out: &mut Output) -> Result<Outcome> {
        let (style, ring) = (self.style, self.code.base().residues());
        out.code_heading(self.code)?;
        let size = style.count_as_power(ring.p(), self.log_size);
        match self.max_weight() {
            Some(max_weight) => {
                out.fact("words", format!("those up to {} weight {max_weight}, of {size}", self.metric))?
            }
            None => out.fact("words", &size)?,
        }
        if self.is_gray {
            let length = gray_length(ring, self.code.length())?;
            out.fact("Gray map", format!("to length {length} over GF({}); the weights are those before it", ring.p()))?;
        }
        let largest = if self.is_gray { BigUint::from(ring.p()) } else { ring.modulus().clone() } - 1u32;
        let digits = |x: &BigUint| if x.bits() <= MAX_ALIGNED_BITS { x.to_string().len() } else { 0 };
        let heading = self.metric.to_string();
        let heaviest = self.metric.heaviest_symbol(ring) * self.code.length();
        let weight_width = digits(self.max_weight().map_or(&heaviest, |most| most.min(&heaviest))).max(heading.len());
        writeln!(out, "\n{heading:>weight_width$}  {}", if self.is_gray { "image" } else { "word" })?;
        let outcome =
            self.list(&mut Table { out, metric: self.metric, weight_width, symbol_width: digits(&largest) })?;
        match outcome.end {
            End::Whole if self.max_weight().is_none() => {}
            End::Whole => writeln!(out, "\n{} in all.", outcome.listed)?,
            End::Cut => writeln!(out, "\nOnly the first {}: there are more.", outcome.listed)?,
            End::Stopped(_) => writeln!(out, "\nOnly the first {}: there may be more.", outcome.listed)?,
        }
        Ok(outcome)
    }

    fn list(&self, page: &mut impl Page) -> io::Result<Outcome> {
        let mut writer = Writer { request: self, page, listed: 0, end: Ok(End::Whole) };
        let searched = match &self.selection {
            Selection::All(words) => {
                let _ = words.clone().try_for_each(|word| writer.take(&word));
                Ok(())
            }
            Selection::UpTo(max_weight) => self.search(max_weight, &mut writer),
        };
        let end = match (writer.end?, searched) {
            (End::Whole, Err(cause)) => End::Stopped(cause),
            (end, _) => end,
        };
        Ok(Outcome { listed: writer.listed, end })
    }

    fn search(&self, max_weight: &BigUint, writer: &mut Writer<impl Page>) -> algebra::Result<()> {
        // On a terminal the bar would run into the words.
        let bar = (!io::stdout().is_terminal()).then(|| SearchBar::new(self.style));
        let listing = ByWeight {
            code: self.code,
            metric: self.metric,
            max_weight: Some(max_weight),
            most_wanted: self.limit.saturating_add(1),
            threads: self.threads,
        };
        listing.run(self.control, |event| match event {
            Listed::Word { word, .. } => writer.take(&word),
            Listed::Searching { from, share } => {
                bar.as_ref().inspect(|bar| {
                    bar.show_step(&format!("{} words, and on from weight {from}", writer.listed), share)
                });
                // The next word may be long in coming.
                let flushed = writer.page.flush();
                writer.go_on_after(flushed)
            }
        })
    }
}

/// Writes words up to the limit, and notes why it stops.
struct Writer<'a, P> {
    request: &'a Request<'a>,
    page: &'a mut P,
    listed: usize,
    end: io::Result<End>,
}

impl<P: Page> Writer<'_, P> {
    fn take(&mut self, word: &Vector) -> ControlFlow<()> {
        if self.listed == self.request.limit {
            self.end = Ok(End::Cut);
            return ControlFlow::Break(());
        }
        if self.request.control.is_cancelled() {
            self.end = Ok(End::Stopped(Error::Cancelled));
            return ControlFlow::Break(());
        }
        let image = self.request.is_gray.then(|| generalized_gray_map(word).expect("its length was checked"));
        let written = self.page.write(word, image.as_ref().unwrap_or(word));
        self.listed += 1;
        self.go_on_after(written)
    }

    fn go_on_after(&mut self, written: io::Result<()>) -> ControlFlow<()> {
        let Err(error) = written else { return ControlFlow::Continue(()) };
        self.end = Err(error);
        ControlFlow::Break(())
    }
}

impl Page for json::Array<'_> {
    fn write(&mut self, _: &Vector, shown: &Vector) -> io::Result<()> {
        self.word(shown)
    }

    fn flush(&mut self) -> io::Result<()> {
        json::Array::flush(self)
    }
}

/// A line for each word, after its weight.
struct Table<'a> {
    out: &'a mut Output,
    metric: Metric,
    weight_width: usize,
    symbol_width: usize,
}

impl Page for Table<'_> {
    fn write(&mut self, word: &Vector, shown: &Vector) -> io::Result<()> {
        let Self { out, metric, weight_width, symbol_width } = self;
        write!(out, "{:>weight_width$} ", metric.weight(word))?;
        match shown.words() {
            // Most lists are of single digits, and formatting would take most of their time.
            Some(symbols) if *symbol_width == 1 => {
                out.write_all(&Vec::from_iter(symbols.iter().flat_map(|&x| [b' ', b'0' + x as u8])))?
            }
            _ => shown.iter().try_for_each(|x| write!(out, " {x:>symbol_width$}"))?,
        }
        writeln!(out)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
