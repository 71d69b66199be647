//! The process that runs Z3, which cannot be stopped for certain from inside.
//!
//! It reads requests from standard input, and exits as soon as that closes or a check overruns. Its argument, if it has
//! one, is the most memory that it may take, in megabytes.

mod clock;
mod session;
mod translate;
mod watchdog;

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::os::fd::AsFd;
use std::time::Duration;
use std::{env, process, thread};

use rtr_smt::wire::{self, Request, Response};

use crate::session::Session;
use crate::watchdog::Watchdog;

const STACK_BYTES: usize = 256 << 20;
const MOST_MEGABYTES: usize = 1024;
/// How far past its time Z3 may go before it says that it gave up.
const GRACE: Duration = Duration::from_millis(50);

fn main() -> io::Result<()> {
    let crash = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        crash(info);
        process::exit(1)
    }));
    // `Stdout` would split a message at each byte that looks like a newline.
    let client = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let megabytes = env::args().nth(1).map_or(Ok(MOST_MEGABYTES), |text| text.parse()).map_err(io::Error::other)?;
    let watchdog = Watchdog::on_this_thread();
    thread::scope(|scope| {
        thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            serve(&client, &watchdog).ok();
            process::exit(0)
        })?;
        watchdog.watch(&client, megabytes << 20)
    })
}

fn serve(mut client: &File, watchdog: &Watchdog) -> io::Result<()> {
    let mut session = Session::new();
    client.write_all(&wire::GREETING)?;
    let mut input = BufReader::new(io::stdin());
    loop {
        let request: Request = wire::receive(&mut input)?;
        session.define(&request);
        // Z3's timer goes by the wall, so on a busy machine it is slowed down until the request has had its time.
        let mut slowdowns = (0..).map(|doublings| 2_u32.saturating_pow(doublings));
        let response = slowdowns
            .find_map(|slowdown| watchdog.during(request.time() + GRACE, || session.answer(&request, slowdown)))
            .unwrap_or(Response::Unknown);
        wire::send(&mut client, &wire::Reply { response, steps: session.take_steps() })?;
        session.tidy();
    }
}
