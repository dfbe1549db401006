//! A calculator for many users, whose sessions outlast their requests and the server itself.
//!
//! Each line of standard input is a request, such as `ana: fee = 2`:
//!
//! ```sh
//! cargo run --features serde --example server -- sessions/
//! ```

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;
use std::{fs, thread};

use calcscript::{Engine, Limits, Snapshot};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const THREADS: usize = 4;

struct Server {
    engine: Engine,
    /// What one request may use. The engine allows more, so that whatever is stored can be restored.
    limits: Limits,
    folder: PathBuf,
    /// A user's requests take turns, while those of others go on.
    users: Mutex<HashMap<String, Arc<Mutex<Option<Snapshot>>>>>,
}

impl Server {
    fn open(folder: PathBuf, time: Option<Duration>) -> Result<Server> {
        fs::create_dir_all(&folder)?;
        let engine = Engine::builder().limits(Limits::untrusted().time(time.map(|time| 20 * time)));
        Ok(Server {
            engine: engine.without(["print"]).build(),
            limits: Limits::untrusted().steps(200_000).memory_bytes(4 << 20).time(time),
            folder,
            users: Mutex::default(),
        })
    }

    /// Any thread may answer any request. One that fails leaves the user's session as it was.
    fn answer(&self, user: &str, input: &str) -> Result<String> {
        // The name becomes a file's.
        let is_plain = user.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'));
        if !is_plain || !(1..=32).contains(&user.len()) {
            return Err("a user's name is 1 to 32 small letters and digits".into());
        }
        let turn = Arc::clone(self.users.lock().unwrap().entry(user.to_owned()).or_default());
        let mut latest = turn.lock().unwrap();
        if latest.is_none() {
            *latest = self.load(user)?;
        }

        let mut session = match &*latest {
            Some(snapshot) => self.engine.restore(snapshot)?,
            None => self.engine.session(),
        };
        session.set_limits(self.limits);
        let value = session.eval(input)?;
        let (answer, snapshot) = (session.format(&value)?, session.snapshot()?);

        if latest.as_ref() != Some(&snapshot) {
            self.store(user, &snapshot)?;
            *latest = Some(snapshot);
        }
        Ok(answer)
    }

    fn file(&self, user: &str) -> PathBuf {
        self.folder.join(format!("user-{user}.json"))
    }

    fn load(&self, user: &str) -> Result<Option<Snapshot>> {
        match fs::read(self.file(user)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            stored => Ok(Some(serde_json::from_slice(&stored?)?)),
        }
    }

    /// The new file replaces the old one only when it is whole, so a crash damages neither.
    fn store(&self, user: &str, snapshot: &Snapshot) -> Result<()> {
        let draft = self.file(user).with_extension("new");
        let mut file = fs::File::create(&draft)?;
        file.write_all(&serde_json::to_vec(snapshot)?)?;
        file.sync_all()?;
        Ok(fs::rename(draft, self.file(user))?)
    }

    /// Answers lines. All of a user's go to one thread, which keeps them in order.
    fn serve(&self, requests: impl BufRead, reply: &(impl Fn(String) + Sync)) -> io::Result<()> {
        thread::scope(|scope| {
            let queues = [(); THREADS].map(|()| {
                let (queue, waiting) = mpsc::sync_channel::<(String, String)>(64);
                scope.spawn(move || {
                    for (user, input) in waiting {
                        let answer = self.answer(&user, &input);
                        let answer = answer.unwrap_or_else(|error| format!("error: {error}"));
                        reply(one_line(&format!("{user}: {answer}")));
                    }
                });
                queue
            });
            let hasher = RandomState::new();
            for line in requests.split(b'\n') {
                let line = String::from_utf8_lossy(&line?).into_owned();
                let Some((user, input)) = line.split_once(':') else {
                    reply("error: a request is `user: input`".to_owned());
                    continue;
                };
                let queue = &queues[hasher.hash_one(user) as usize % THREADS];
                queue.send((user.to_owned(), input.to_owned())).map_err(io::Error::other)?;
            }
            Ok(())
        })
    }
}

/// A user's text must not pass for another's answer, or command the terminal.
fn one_line(text: &str) -> String {
    let spelled =
        |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.into() };
    text.chars().map(spelled).collect()
}

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).ok_or("give a folder to keep the sessions in")?;
    let server = Server::open(folder.into(), Some(Duration::from_millis(250)))?;
    Ok(server.serve(io::stdin().lock(), &|line| _ = writeln!(io::stdout(), "{line}"))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open() -> (tempfile::TempDir, Server) {
        let folder = tempfile::tempdir().unwrap();
        let server = Server::open(folder.path().into(), None).unwrap();
        (folder, server)
    }

    #[test]
    fn each_user_keeps_a_session_over_a_restart() {
        let (folder, server) = open();
        server.answer("ana", "fee = 2; cost(n) = 10n + fee; fee = 50").unwrap();
        server.answer("bo", "fee = 7").unwrap();
        let server = Server::open(folder.path().into(), None).unwrap();
        assert_eq!(server.answer("ana", "[cost(3), fee]").unwrap(), "[32, 50]");
        assert_eq!(server.answer("bo", "fee").unwrap(), "7");
        assert!(server.answer("bo", "cost(3)").is_err());
    }

    #[test]
    fn no_request_is_lost_among_threads() {
        let (_folder, server) = open();
        server.answer("ana", "n = 0").unwrap();
        let count = || (0..10).for_each(|_| drop(server.answer("ana", "n += 1").unwrap()));
        thread::scope(|scope| (0..THREADS).for_each(|_| drop(scope.spawn(count))));
        assert_eq!(server.answer("ana", "n").unwrap(), (10 * THREADS).to_string());
    }

    #[test]
    fn a_request_past_its_limits_changes_nothing() {
        let (_folder, server) = open();
        server.answer("ana", "a = [1]").unwrap();
        for input in ["push(a, 2); loop {}", "push(a, [0; 10^6])"] {
            assert!(server.answer("ana", input).unwrap_err().to_string().contains("limit"));
        }
        assert_eq!(server.answer("ana", "a").unwrap(), "[1]");
    }

    #[test]
    fn a_damaged_file_is_reported_and_kept() {
        let (folder, server) = open();
        server.answer("ana", "pin = 1234").unwrap();
        let damaged = fs::read_to_string(server.file("ana")).unwrap().replace("1234", "1235");
        fs::write(server.file("ana"), &damaged).unwrap();
        let server = Server::open(folder.path().into(), None).unwrap();
        assert!(server.answer("ana", "1").unwrap_err().to_string().contains("damaged"));
        assert_eq!(fs::read_to_string(server.file("ana")).unwrap(), damaged);
    }

    #[test]
    fn lines_are_answered_in_each_users_order() {
        let (_folder, server) = open();
        let (lines, requests) =
            (Mutex::new(Vec::new()), "a: x = 1\nb: \"p\\nq\"\na: x + 1\n../c: 1\n");
        server.serve(requests.as_bytes(), &|line| lines.lock().unwrap().push(line)).unwrap();
        let mut lines = lines.into_inner().unwrap();
        lines.sort_by_key(|line| line.bytes().next());
        assert!(lines[0].starts_with("../c: error: a user's name"));
        assert_eq!(lines[1..], ["a: 1", "a: 2", "b: p\\nq"]);
    }
}
