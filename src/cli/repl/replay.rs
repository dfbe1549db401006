//! Which inputs a saved script will work out differently.
//!
//! A script has one setting for digits and one for angles. When those changed along the way, the
//! inputs are run twice more, side by side: as they were entered, and as the script will.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::journal::Record;
use super::words::words;
use crate::cli::options::{Options, Settings};
use crate::{ErrorKind, Format, Result, Session};

/// How long the comparison may go on, and each input in it.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Differences<'a> {
    pub certain: Vec<&'a Record>,
    /// Those that there was no time to compare.
    pub unchecked: Vec<&'a Record>,
}

pub(super) fn differences<'a>(records: &'a [Record], options: &Options) -> Differences<'a> {
    let mut found = Differences::default();
    let Some(first_odd) = records.iter().position(|record| !record.ran_under(options.settings))
    else {
        return found;
    };
    let (mut entered, mut saved, start) =
        (Replay::new(options), Replay::new(options), Instant::now());
    for (index, record) in records.iter().enumerate() {
        let was = entered.effects(record, record.settings).ok();
        let will_be = saved.effects(record, options.settings).map_err(|error| error.kind());
        let was_stopped = matches!(will_be, Err(ErrorKind::Limit(_) | ErrorKind::Interrupted));
        if was.is_none() || was_stopped || start.elapsed() > PATIENCE {
            found.unchecked.extend(&records[index.max(first_odd)..]);
            break;
        }
        if was != will_be.ok() {
            found.certain.push(record);
        }
    }
    found
}

struct Replay {
    session: Session,
    printed: Arc<Mutex<Vec<String>>>,
}

impl Replay {
    fn new(options: &Options) -> Replay {
        let printed = Arc::<Mutex<Vec<String>>>::default();
        let sink = Arc::clone(&printed);
        let engine = (options.engine())
            .limits(options.limits.time(PATIENCE).output_bytes(1 << 20))
            .seed(options.seed.unwrap_or(0))
            .format(Format::Auto)
            .on_warning(|_| {})
            .on_print(move |line| {
                sink.lock().unwrap_or_else(PoisonError::into_inner).push(line.into())
            });
        Replay { session: engine.build().session(), printed }
    }

    /// What an input prints and gives, and what the variables that it names hold afterwards.
    fn effects(&mut self, record: &Record, settings: Settings) -> Result<Vec<String>> {
        let session = &mut self.session;
        session.set_digits(settings.digits);
        session.set_degrees(settings.degrees);
        let value = session.eval(&record.source);
        let mut effects =
            std::mem::take(&mut *self.printed.lock().unwrap_or_else(PoisonError::into_inner));
        let value = value?;
        record.holders.iter().try_for_each(|name| session.set(name, value.clone()))?;
        let mut names: Vec<&str> = words(&record.source).map(|word| word.text).collect();
        names.sort_unstable();
        names.dedup();
        for value in names.into_iter().filter_map(|name| session.get(name)).chain([value]) {
            effects.push(session.format(&value)?);
        }
        Ok(effects)
    }
}
