//! The viewer on a pseudo-terminal: quitting, suspending, resizing, status queries and the
//! detection of the terminal's abilities.

use rustix::process::Signal;

use crate::harness::{Folder, Pty};

const VIEW: &str = "model.obj --samples=1";
/// The first thing in the row of hints.
const HINT: &str = "orbit";

fn shows_a_model(pty: &mut Pty) -> bool {
    pty.screen().alternate_screen()
        && pty.text().contains("6 triangles")
        && pty.text().contains(HINT)
}

fn opened(mut pty: Pty) -> Pty {
    pty.wait_until("the model", shows_a_model);
    pty
}

#[test]
fn every_way_out_restores_the_terminal() {
    let folder = Folder::new();
    for keys in ["q", "\x03"] {
        let mut pty = opened(folder.open(VIEW));
        pty.press(keys);
        assert_eq!(pty.finish(), Some(0));
    }
    for signal in [Signal::TERM, Signal::INT, Signal::HUP, Signal::QUIT] {
        let mut pty = opened(folder.open(VIEW));
        pty.signal(signal);
        assert_eq!(pty.finish(), Some(0));
    }
}

#[test]
fn an_error_is_left_on_the_shell_s_screen() {
    let folder = Folder::new();
    let mut pty = folder.open("missing.obj");
    assert_eq!(pty.finish(), Some(1));
    assert!(pty.text().contains("missing.obj"));
}

#[test]
fn a_flag_of_render_is_answered_with_that_command() {
    let folder = Folder::new();
    let mut pty = folder.open("model.obj -o model.png");
    assert_eq!(pty.finish(), Some(2));
    assert!(pty.text().contains("`-o`; start with `rasterscope render`"), "{}", pty.text());
}

#[test]
fn it_ends_when_the_terminal_hangs_up() {
    let folder = Folder::new();
    let status = opened(folder.open(&format!("{VIEW} --spin"))).hang_up();
    assert!(matches!(status.code(), Some(0 | 1)), "{status}");
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let folder = Folder::new();
    let line = format!("set -m; rasterscope {VIEW}; echo at the prompt; read line; fg");
    let mut pty = opened(Pty::start(folder.shell(&line), 80, 24));
    pty.press("\x1a");
    pty.wait_for("at the prompt");
    pty.assert_restored();
    pty.press("\r");
    let mut pty = opened(pty);
    pty.press("q");
    assert_eq!(pty.finish(), Some(0));
}

#[test]
fn a_suspended_viewer_can_be_ended_from_the_shell() {
    let folder = Folder::new();
    let end =
        "jobs -p > job; kill -TERM $(cat job); bg; while kill -0 $(cat job); do sleep 0.05; done";
    let mut pty =
        opened(Pty::start(folder.shell(&format!("set -m; rasterscope {VIEW}; {end}")), 80, 24));
    pty.press("\x1a");
    assert_eq!(pty.finish(), Some(0));
}

#[test]
fn ctrl_z_with_no_shell_to_come_back_from_does_not_stop_it() {
    let folder = Folder::new();
    let mut pty = opened(folder.open(VIEW));
    pty.press("\x1aq");
    assert_eq!(pty.finish(), Some(0));
}

#[test]
fn after_a_storm_of_resizes_the_screen_fits_the_last_size() {
    let folder = Folder::new();
    let mut rng = fastrand::Rng::with_seed(5);
    let mut pty = opened(folder.open(VIEW));
    for _ in 0..300 {
        pty.resize(rng.u16(..200), rng.u16(..60));
    }
    pty.resize(90, 61);
    pty.wait_until("hints in the last row", |pty| {
        pty.text().lines().nth(60).is_some_and(|row| row.contains(HINT))
    });
}

#[test]
fn a_model_comes_from_standard_input_and_keys_from_the_terminal() {
    let folder = Folder::new();
    let mut pty =
        opened(Pty::start(folder.shell("cat model.obj | rasterscope - --samples=1"), 80, 24));
    pty.press("q");
    assert_eq!(pty.finish(), Some(0));
}

#[test]
fn a_picture_that_comes_to_rest_becomes_exact() {
    let colors = |pty: &Pty| {
        let cells = (0..20 * 60).filter_map(|index| pty.screen().cell(index / 60, index % 60));
        cells
            .map(|cell| ((cell.contents() == "▀").then(|| cell.fgcolor()), cell.bgcolor()))
            .collect::<Vec<_>>()
    };
    let folder = Folder::new();
    // With a zoom, the viewer keeps the framing of `render`.
    let view = format!("{VIEW} --normals=smooth --zoom=1.1");
    let mut printed = Pty::start(folder.command(&format!("render {view}")), 60, 21);
    printed.finish();
    let exact = colors(&printed);

    let mut pty = opened(Pty::start(folder.command(&view), 60, 20));
    for (keys, matches) in [("z", true), ("\x1b[C", false), ("0", true)] {
        pty.press(keys);
        pty.wait_until(keys, |pty| (colors(pty) == exact) == matches);
    }
}

#[test]
fn a_terminal_that_never_answers_still_gets_frames_and_few_questions() {
    let folder = Folder::new();
    let mut pty = Pty::start(folder.command(&format!("{VIEW} --spin")), 60, 16);
    pty.answers = false;
    pty.wait_until("frames", |pty| pty.frames() > 6);
    assert!(pty.sent("\x1b[6n") <= 3);
}

#[test]
fn answers_that_come_after_quitting_do_not_reach_the_shell() {
    let folder = Folder::new();
    let line = format!("rasterscope {VIEW} --spin; echo prompt; read line; echo \"read [$line]\"");
    let mut pty = opened(Pty::start(folder.shell(&line), 80, 24));
    pty.answers = false;
    let asked = pty.sent("\x1b[6n");
    pty.wait_until("a question", |pty| pty.sent("\x1b[6n") > asked);
    pty.press("q");
    pty.wait_until("the shell's screen", |pty| !pty.screen().alternate_screen());
    pty.answers = true;
    pty.wait_for("prompt");
    pty.press("typed\r");
    pty.wait_for("read [");
    assert!(pty.text().contains("read [typed]"), "{}", pty.text());
}

#[test]
fn a_terminal_that_says_it_has_true_colour_gets_it() {
    let folder = Folder::new();
    let mut command = folder.command(VIEW);
    command.env_remove("COLORTERM");
    let mut pty = opened(Pty::start(command, 80, 24));
    assert_eq!((pty.sent("\x1bP$qm"), pty.sent("38;2;")), (1, 0));
    pty.press("\x1bP1$r0;48:2::1:2:3m\x1b\\");
    pty.wait_until("true colour", |pty| pty.sent("38;2;") > 0);
}

#[test]
fn without_utf_8_the_viewer_and_a_lesson_are_ascii() {
    let folder = Folder::new();
    for (call, words) in [(VIEW, HINT), ("learn cohen-sutherland", "Cohen")] {
        let mut command = folder.command(call);
        command.env("LC_ALL", "C");
        let mut pty = Pty::start(command, 120, 36);
        pty.wait_for(words);
        pty.press("\r\x1b[CT");
        pty.wait_for("Test card");
        assert!(pty.output.is_ascii(), "{call}");
    }
}

#[test]
fn a_dumb_terminal_gets_a_plain_picture_and_a_reason() {
    let folder = Folder::new();
    let mut command = folder.command(VIEW);
    command.env("TERM", "dumb");
    let mut pty = Pty::start(command, 110, 24);
    assert_eq!(pty.finish(), Some(0));
    assert!(pty.text().contains("TERM=dumb") && pty.sent("\x1b") == 0);
    assert!(pty.text().lines().filter(|row| !row.trim().is_empty()).count() > 8);
}

#[test]
fn a_paste_is_text_in_a_field_and_nothing_elsewhere() {
    let folder = Folder::new();
    let mut pty = opened(folder.open(VIEW));
    pty.press("\x1b[200~Sstray\r\x1b[201~\x1bqS\x1b[200~pasted\r\x1b[201~");
    pty.wait_for("pasted");
    assert!(!folder.path("stray.png").exists() && !folder.path("pasted.png").exists());
}

#[test]
fn an_interrupted_animation_ends_after_a_whole_frame() {
    let folder = Folder::new();
    let call = format!("render {VIEW} --size 30x10 --frames 9000");
    let mut pty = Pty::start(folder.command(&call), 40, 20);
    pty.wait_until("frames", |pty| pty.frames() > 2);
    pty.signal(Signal::INT);
    assert_eq!(pty.finish(), None);
    assert_eq!(pty.frames(), pty.sent("\x1b[?2026l"));
    assert!(pty.output.ends_with(b"\x1b[11;1H"));
    assert_eq!(pty.screen().bgcolor(), vt100::Color::Default);
}
