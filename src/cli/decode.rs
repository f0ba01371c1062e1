//! `hensel decode`: a nearest codeword for one word, or for each line of a file.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::distance::other_metric;
use super::encode::note_reduced_rows;
use super::input::{Query, metric_parser};
use super::output::Output;
use super::progress::{SearchBar, Threads, parse_seconds};
use super::set_up::{Clock, LEAST_TIME};
use super::{Failure, Result, Status, json};
use crate::algebra::decode::{Decoder, Ending};
use crate::algebra::{Control, Error, Metric, Vector, Zq, run_in_order, thread_count};
use crate::notation::{self, Entries, ParseError, counted};
use crate::report::decoding::{Decoded, Step};
use crate::store::{Config, Contents};

/// A thread takes at most so many lines at a time, and fewer if that leaves each thread under so many batches.
const MAX_BATCH: usize = 64;
const BATCHES_PER_THREAD: usize = 64;
/// Standard error names at most so many bad lines. Each has its own answer too.
const MAX_FAULTS_SHOWN: usize = 10;

const EXAMPLES: &str = "\
Examples:
  hensel decode -q 4 -n 7 --family hamming --extend self-dual --word \"3 1 0 ? 0 0 0 1\"
  hensel decode -q 8 -n 15 --family bch:5 --metric hamming --word 000050000000300 --steps
  hensel decode -q 4 -n 23 --family golay --extend self-dual --words received.txt --json

A proof that would take over a minute is attempted only with a --time-limit that allows it.
A word that is not settled gets the best codeword so far, with exit status 3.
A bad line gives exit status 2, and the other lines keep their answers.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel decode RING CODE (--word SYMBOLS | --words FILE) [OPTIONS]")]
#[command(group = clap::ArgGroup::new("received").required(true))]
pub(super) struct Args {
    /// The received word, such as "1 0 ? 3"; ? is an erasure
    #[arg(long, value_name = "SYMBOLS", group = "received", allow_hyphen_values = true)]
    word: Option<String>,
    /// A received word on each line of FILE; - is standard input
    #[arg(long, value_name = "FILE", group = "received")]
    words: Option<PathBuf>,
    /// The weight [default: lee]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// Show each digit's syndrome and correction, and each step of a search
    #[arg(long)]
    steps: bool,
    /// Stop after this long in all, and attempt any proof that may fit in it
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    query: Query,
}

/// What became of one word.
enum Answer {
    Decoded(Box<Decoded>),
    Unreadable(ParseError),
    /// The command was stopped before the word had any codeword.
    NotReached,
}

/// The answers to some lines, as far as they came.
struct Batch {
    draft: Output,
    tally: Tally,
    outcome: Result<()>,
}

/// What all words of a run share.
struct Task<'a> {
    args: &'a Args,
    decoder: Decoder,
    control: &'a Control,
    stopped_at: OnceLock<Instant>,
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    if args.words.as_deref() == Some(Path::new("-")) && args.query.code.reads_stdin() {
        return Err(Failure::input("standard input cannot hold both the code and the words: put one in a file"));
    }
    let spec = args.query.spec()?;
    let file = args.words.as_deref().map(|path| read_file(path, out)).transpose()?;
    let lines = file.as_ref().map(|text| notation::word_lines(text).collect_vec());
    let clock = Clock::start(args.time_limit, out.style)?;
    let decoder = clock.set_up(|| {
        let code = spec.code()?;
        Ok::<_, Failure>(Decoder::new(&code, args.metric.unwrap_or(Metric::Lee))?)
    })?;
    if !args.query.json {
        note_reduced_rows(&decoder, out);
    }
    // The threads share the words if there are enough, and otherwise the search of each.
    let threads = thread_count(args.threads.or_configured(config));
    let on_words = if lines.as_ref().is_some_and(|lines| lines.len() >= threads) { threads } else { 1 };
    let patience = args.time_limit.unwrap_or_default().saturating_mul(threads as u32).max(Decoder::DEFAULT_PATIENCE);
    let decoder = decoder.threads(threads / on_words).patience(patience);
    let task = Task { args, decoder, control: &clock.control, stopped_at: OnceLock::new() };
    match &lines {
        Some(lines) => task.decode_lines(lines, on_words, out),
        None => task.decode_word(args.word.as_deref().unwrap_or_default(), out),
    }
}

fn read_file(path: &Path, out: &Output) -> Result<String> {
    let contents = Contents::of_list(path)?;
    contents.notes.iter().for_each(|note| out.note(note));
    if notation::word_lines(&contents.text).next().is_none() {
        out.note("--words: no line holds a word");
    }
    Ok(contents.text)
}

impl Task<'_> {
    fn answer(&self, text: &str, ring: &Zq) -> Result<Answer> {
        let received = match notation::parse_word(text, ring, self.decoder.code().length()) {
            Ok(received) => received,
            Err(error) => return Ok(Answer::Unreadable(error)),
        };
        // After a stop, a moment goes to the answers that need no search.
        if self.control.is_cancelled() && self.stopped_at.get_or_init(Instant::now).elapsed() > LEAST_TIME {
            return Ok(Answer::NotReached);
        }
        let decode = |received| Decoded::new(&self.decoder, received, self.control, self.args.steps);
        let outcome = match decode(received.clone()) {
            // The stop came before a first codeword, for which a second call is allowed a moment.
            Err(Error::Cancelled) => decode(received),
            outcome => outcome,
        };
        match outcome {
            Ok(decoded) => Ok(Answer::Decoded(decoded.into())),
            Err(Error::Cancelled) => Ok(Answer::NotReached),
            Err(error) => Err(error.into()),
        }
    }

    fn decode_word(&self, text: &str, out: &mut Output) -> Result<Status> {
        let bar = SearchBar::timing(out.style, "decoding");
        let answer = self.answer(text, self.decoder.code().base().residues())?;
        drop(bar);
        if let Answer::Unreadable(error) = answer {
            return Err(Failure::in_flag("--word", error));
        }
        if self.args.query.json {
            self.write_json(None, &answer, out)?;
        }
        let Answer::Decoded(decoded) = &answer else {
            out.flush()?;
            return Err(Failure::Stopped("stopped before there was any codeword"));
        };
        if !self.args.query.json {
            out.code_heading(self.decoder.code())?;
            self.write_pages(decoded, out)?;
            if let Some(hint) = other_metric(self.args.metric, &decoded.base) {
                writeln!(out, "\n{hint}")?;
            }
        }
        let mut tally = Tally::default();
        tally.count(1, &answer);
        tally.finish(out)
    }

    fn decode_lines(&self, lines: &[(usize, &str)], threads: usize, out: &mut Output) -> Result<Status> {
        let batches = lines.chunks((lines.len() / (threads * BATCHES_PER_THREAD)).clamp(1, MAX_BATCH)).collect_vec();
        let (shared, blank) = (self.decoder.code().base().residues(), out.draft());
        let work = |batch: u64| {
            // Every vector counts a reference to its ring, so threads that shared one would slow each other.
            let ring = Zq::new(shared.p(), shared.a()).unwrap_or_else(|_| shared.clone());
            // So would answers that one thread makes and another frees.
            let (mut draft, mut tally) = (blank.draft(), Tally::default());
            let outcome = batches[batch as usize].iter().try_for_each(|&(line, text)| {
                let answer = self.answer(text, &ring)?;
                tally.count(line, &answer);
                Ok(self.write_line(line, &answer, &mut draft)?)
            });
            Batch { draft, tally, outcome }
        };
        // On a terminal the answers themselves show the progress.
        let bar = (!out.is_terminal()).then(|| SearchBar::timing(out.style, "decoding"));
        let (mut tally, mut outcome) = (Tally::default(), Ok(()));
        let mut write = |batch: Option<Batch>| {
            // While the next answer is awaited, those before it are not held back.
            let Some(batch) = batch else { return Ok(out.flush()?) };
            out.print_draft(&batch.draft)?;
            tally.add(batch.tally);
            batch.outcome?;
            match &bar {
                Some(bar) => bar.show_count("words", 0, tally.words as u64, lines.len() as u64),
                None => out.flush()?,
            }
            Ok::<_, Failure>(())
        };
        // Every line gets an answer, so a stop reaches only the decoder.
        run_in_order(0..batches.len() as u64, threads, &Control::new(), work, |batch| {
            outcome = write(batch);
            if outcome.is_ok() {
                return ControlFlow::Continue(());
            }
            self.control.cancel();
            ControlFlow::Break(())
        });
        drop(bar);
        outcome?;
        tally.finish(out)
    }

    fn write_pages(&self, decoded: &Decoded, out: &mut Output) -> io::Result<()> {
        let style = out.style.with_entries(Entries::Unsigned);
        out.page(&decoded.page(style).and(decoded.steps_page(style)))
    }

    /// As text, a line holds the codeword and then a comment, so that it reads back as a word.
    fn write_line(&self, line: usize, answer: &Answer, out: &mut Output) -> io::Result<()> {
        if self.args.query.json {
            return self.write_json(Some(line), answer, out);
        }
        let style = out.style;
        match answer {
            Answer::Decoded(decoded) if self.args.steps => {
                out.fact("line", line)?;
                self.write_pages(decoded, out)?;
                writeln!(out)
            }
            Answer::Decoded(decoded) => {
                let decoding = &decoded.decoding;
                write_symbols(&decoding.codeword, out)?;
                write!(out, " # line {line}: distance {}, {}; message ", decoding.distance, decoded.verdict())?;
                write_symbols(&decoding.message, out)?;
                writeln!(out)
            }
            Answer::Unreadable(error) => writeln!(out, "# line {line}: {}", style.text(&error.to_string())),
            Answer::NotReached => writeln!(out, "# line {line}: stopped before there was any codeword"),
        }
    }

    fn write_json(&self, line: Option<usize>, answer: &Answer, out: &mut Output) -> io::Result<()> {
        let mut object = json::Object::new(out);
        object.field("line", line)?;
        object.field("metric", self.decoder.metric().name())?;
        let Answer::Decoded(decoded) = answer else {
            object.field("exact", false)?;
            for key in ["codeword", "message", "error", "syndrome", "distance", "lower", "unique", "other"] {
                object.field(key, ())?;
            }
            let refusal = if let Answer::Unreadable(error) = answer { Some(error.to_string()) } else { None };
            object.field("refused", refusal)?;
            return object.end();
        };
        let decoding = &decoded.decoding;
        object.word("codeword", &decoding.codeword)?;
        object.word("message", &decoding.message)?;
        object.word("error", &decoding.error)?;
        object.field("erasures", decoded.received.erasures())?;
        object.word_or_null("syndrome", decoded.syndrome.as_ref().ok())?;
        object.integer("distance", &decoding.distance)?;
        object.integer("lower", &decoding.lower)?;
        object.field("exact", decoding.exact)?;
        object.field("unique", decoding.unique)?;
        object.word_or_null("other", decoding.other.as_ref())?;
        object.field("reason", decoded.reason())?;
        if self.args.steps {
            object.objects("steps", &decoded.steps, write_step)?;
        }
        object.end()
    }
}

fn write_symbols(word: &Vector, out: &mut Output) -> io::Result<()> {
    match word.words() {
        Some(symbols) => write!(out, "{}", symbols.iter().format(" ")),
        None => write!(out, "{}", word.iter().format(" ")),
    }
}

fn write_step(object: &mut json::Object, step: &Step) -> io::Result<()> {
    object.field("kind", step.kind)?;
    object.field("text", &step.account)?;
    let digit = step.digit.as_ref();
    object.field("digit", digit.map(|digit| digit.place))?;
    object.word_or_null("syndrome", digit.map(|digit| &digit.syndrome))?;
    object.word_or_null("correction", digit.and_then(|digit| digit.correction.as_ref()))?;
    object.word("error", &step.error)?;
    object.field("distance", step.distance.as_ref().map(json::integer))?;
    object.integer("lower", &step.lower)
}

/// What is to be said once all words have their answers.
#[derive(Default)]
struct Tally {
    words: usize,
    unsettled: usize,
    bad_lines: usize,
    faults: Vec<(usize, ParseError)>,
    is_proved_by_hamming: bool,
    needs_more_time: bool,
}

impl Tally {
    fn count(&mut self, line: usize, answer: &Answer) {
        /// No time limit that anyone would give is longer.
        const MONTH_SECONDS: f64 = 2.6e6;
        self.words += 1;
        match answer {
            Answer::Decoded(decoded) => {
                self.unsettled += usize::from(!decoded.decoding.is_settled());
                self.is_proved_by_hamming |= decoded.decoding.is_nearest_by_hamming;
                self.needs_more_time |=
                    matches!(decoded.decoding.ending, Ending::OutOfReach { seconds } if seconds < MONTH_SECONDS);
            }
            Answer::NotReached => self.unsettled += 1,
            Answer::Unreadable(error) => {
                self.bad_lines += 1;
                self.faults.extend((self.bad_lines <= MAX_FAULTS_SHOWN).then(|| (line, error.clone())));
            }
        }
    }

    fn add(&mut self, later: Self) {
        self.words += later.words;
        self.unsettled += later.unsettled;
        self.bad_lines += later.bad_lines;
        self.faults.extend(later.faults);
        self.faults.truncate(MAX_FAULTS_SHOWN);
        self.is_proved_by_hamming |= later.is_proved_by_hamming;
        self.needs_more_time |= later.needs_more_time;
    }

    fn finish(self, out: &mut Output) -> Result<Status> {
        out.flush()?;
        if self.unsettled > 0 && self.words > 1 {
            out.note(&format!("not settled: {} of {}", self.unsettled, counted(self.words, "word")));
        }
        if self.is_proved_by_hamming {
            out.note("for errors of any size in few symbols, use --metric hamming: the roots prove that answer");
        }
        if self.needs_more_time {
            out.note("a long proof is attempted if --time-limit allows it");
        }
        if self.bad_lines == 0 {
            return Ok(if self.unsettled == 0 { Status::Done } else { Status::StoppedEarly });
        }
        let mut causes = Vec::new();
        for (line, error) in &self.faults {
            causes.push(format!("line {line}: {error}"));
            causes.extend(error.caret(out.style.ascii).map(|text| format!("  {text}")));
        }
        if self.bad_lines > self.faults.len() {
            causes.push(format!("and {}", counted(self.bad_lines - self.faults.len(), "more line")));
        }
        Err(Failure::Several("not every line is a word; the others have their answers", causes))
    }
}
