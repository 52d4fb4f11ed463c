//! Sets the terminal's modes and restores them. All platform-specific code is in this folder.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod system;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode, window_size};
use ratatui::layout::Size;

use super::input::Input;
pub use system::{
    READS_ANSWERS, Stdout, ask, can_suspend, cancel_on_interrupt, listen, lower_thread_priority,
    suspend,
};

const ALTERNATE_SCREEN: &[u8] = b"\x1b[?1049h";
/// Hides the cursor, turns wrapping off, and turns on bracketed paste and mouse reports.
const ENTER_MODES: &[u8] = b"\x1b[?25l\x1b[?7l\x1b[?1002h\x1b[?1006h\x1b[?2004h";
/// Also clears the screen, for terminals that have no alternate screen.
const RESTORE_MODES: &[u8] =
    b"\x1b[?2026l\x1b[0m\x1b[2J\x1b[H\x1b[?2004l\x1b[?1006l\x1b[?1002l\x1b[?7h\x1b[?25h\x1b[?1049l";
/// No real window has more cells, and a wrong report must not exhaust memory.
pub const LARGEST: Size = Size::new(2_000, 1_000);

static IS_ACTIVE: AtomicBool = AtomicBool::new(false);
/// What must be sent at exit to remove the program's images.
static IMAGE_CLEANUP: Mutex<Vec<u8>> = Mutex::new(Vec::new());
/// Held while a frame is written, so that an exit on another thread cannot interrupt it.
static OUTPUT: Mutex<()> = Mutex::new(());
static QUITTING: AtomicBool = AtomicBool::new(false);

/// What the input and signal threads send to the main thread.
#[derive(Debug)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has raw input and job control"))]
pub enum Message {
    Bytes(Vec<u8>, Instant),
    #[cfg_attr(unix, expect(dead_code, reason = "only Windows decodes input itself"))]
    Input(Input),
    Resized,
    Suspend,
    Resumed,
    Quit,
}

/// The terminal's size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub size: Size,
    /// A cell's width over its height, when the terminal gives its size in pixels.
    pub cell_aspect: Option<f32>,
    /// A cell's width and height in pixels, under the same condition.
    pub cell_size: Option<(u32, u32)>,
}

impl Window {
    /// For a terminal that reports no size, as on a serial line.
    pub const FALLBACK: Self = Self { size: Size::new(80, 24), cell_aspect: None, cell_size: None };
}

pub fn window() -> Window {
    let (columns, rows, width, height) = match window_size() {
        Ok(size) => (size.columns, size.rows, size.width, size.height),
        Err(_) if cfg!(unix) => (0, 0, 0, 0),
        Err(_) => crossterm::terminal::size()
            .map_or((0, 0, 0, 0), |(columns, rows)| (columns, rows, 0, 0)),
    };
    let aspect = (f32::from(width) / f32::from(columns)) / (f32::from(height) / f32::from(rows));
    let size = match columns.min(rows) {
        0 => return Window::FALLBACK,
        _ => Size::new(columns.min(LARGEST.width), rows.min(LARGEST.height)),
    };
    // Some SSH clients report 640x480 whatever the window is.
    let believable = (0.35..=0.7).contains(&aspect) && (width, height) != (640, 480);
    let cell_size = ((width / columns).into(), (height / rows).into());
    Window {
        size,
        cell_aspect: believable.then_some(aspect),
        cell_size: believable.then_some(cell_size),
    }
}

pub fn write(bytes: &[u8]) -> io::Result<()> {
    let _writing = OUTPUT.lock();
    Stdout.write_all(bytes)?;
    Stdout.flush()
}

/// Sets what is sent at every exit or suspension, before the modes are restored.
pub fn set_image_cleanup(bytes: Vec<u8>) {
    if let Ok(mut cleanup) = IMAGE_CLEANUP.lock() {
        *cleanup = bytes;
    }
}

pub fn enter() -> io::Result<()> {
    static PANIC_HOOK: Once = Once::new();
    PANIC_HOOK.call_once(restore_on_panic);
    if QUITTING.load(Ordering::SeqCst) {
        return Ok(());
    }
    system::prepare()?;
    // After a stop the shell has changed the modes, but crossterm believes they are still raw.
    disable_raw_mode()?;
    enable_raw_mode()?;
    // Switching twice would lose the place of the shell's cursor.
    if !IS_ACTIVE.swap(true, Ordering::SeqCst) {
        write(ALTERNATE_SCREEN)?;
    }
    write(ENTER_MODES)
}

/// Restores the terminal's modes. `await_answers` runs while input is still raw, so that the last
/// answers are neither echoed nor left for the shell.
pub fn restore(await_answers: impl FnOnce()) {
    if IS_ACTIVE.swap(false, Ordering::SeqCst) {
        let cleanup = IMAGE_CLEANUP.lock().map(|bytes| bytes.clone()).unwrap_or_default();
        // A terminal that has hung up can be neither written to nor restored.
        if write(&[&cleanup, RESTORE_MODES].concat()).is_ok() {
            await_answers();
        }
        system::finish();
        let _ = disable_raw_mode();
    }
}

pub fn restore_without_answers() {
    restore(|| thread::sleep(Duration::from_millis(200)));
}

/// A panic on any thread ends the program, with its message on the shell's screen.
fn restore_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore_without_answers();
        report(panic);
        std::process::exit(101);
    }));
}

/// Asks the main thread to quit, and exits anyway if it is stuck in a frame or a blocked write.
fn quit_or_force_exit(sender: &Sender<Message>) {
    let _ = sender.send(Message::Quit);
    if !QUITTING.swap(true, Ordering::SeqCst) {
        thread::spawn(|| {
            thread::sleep(Duration::from_secs(1));
            let stuck = IS_ACTIVE.load(Ordering::SeqCst);
            thread::spawn(restore_without_answers);
            thread::sleep(Duration::from_millis(if stuck { 300 } else { 5_000 }));
            let _ = disable_raw_mode();
            std::process::exit(0);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs itself again, since the hook ends the process.
    #[test]
    fn a_panic_on_any_thread_restores_the_terminal_and_ends_the_program() {
        if std::env::var_os("PANIC_NOW").is_some() {
            restore_on_panic();
            IS_ACTIVE.store(true, Ordering::SeqCst);
            let _ = thread::spawn(|| panic!("on purpose")).join();
            return;
        }
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        let ended = again
            .args(["a_panic_on_any_thread", "--nocapture"])
            .env("PANIC_NOW", "1")
            .output()
            .unwrap();
        assert_eq!(ended.status.code(), Some(101));
        assert!(ended.stdout.ends_with(RESTORE_MODES));
        assert!(String::from_utf8_lossy(&ended.stderr).contains("on purpose"));
    }
}
