//! The process that runs Z3, which cannot be stopped for certain from inside.
//!
//! It reads requests from standard input, and exits as soon as that closes or a check overruns. Its argument, if it has
//! one, is the most memory that it may take, in megabytes.

mod session;
mod translate;
mod watchdog;

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::os::fd::AsFd;
use std::time::Duration;
use std::{env, process, thread};

use rtr_smt::wire::{self, Request};

use crate::session::Session;
use crate::watchdog::Watchdog;

const STACK_BYTES: usize = 256 << 20;
const MOST_MEGABYTES: usize = 1024;
/// The client gives up sooner than this. The watchdog is for a client that was stopped or killed.
const OVERRUN: Duration = Duration::from_secs(2);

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
        watchdog.during(request.time() + OVERRUN, || {
            let response = session.answer(&request);
            wire::send(&mut client, &wire::Reply { response, steps: session.take_steps() }).map(|()| session.tidy())
        })?;
    }
}
