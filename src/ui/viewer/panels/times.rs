//! Lists each stage's time in the stage panel, and marks the slowest.

use ratatui::text::{Line, Span};

use crate::pipeline::Stats;
use crate::scene::settings::Stage;
use crate::ui::viewer::status::milliseconds;
use crate::ui::{Theme, widgets};

/// The rows needed with the stages side by side, and with each stage on a row of its own.
pub const ROWS: [usize; 2] = [3, 9];
/// Each column has three characters, and a space parts it from the next.
const WIDTH_OF_EIGHT_COLUMNS: usize = 31;

pub fn lines(stats: &Stats, width: u16, room: usize, theme: &Theme) -> Vec<Line<'static>> {
    let width = usize::from(width);
    let slowest = stats.slowest();
    let figure = |stage: Stage, text: String| {
        Span::styled(text, if stage == slowest { theme.warning } else { theme.text })
    };
    let mut lines = vec![Line::from(vec![
        Span::styled(if width < 32 { "" } else { "time " }, theme.faint),
        Span::raw(milliseconds(stats.total_time())),
        Span::styled(", slowest ", theme.faint),
        figure(slowest, slowest.name().into()),
    ])];
    if room < ROWS[0] {
        lines.truncate(room);
    } else if room >= ROWS[1] {
        let row = |stage: Stage| {
            let share =
                stats.time(stage).as_secs_f32() / stats.time(slowest).as_secs_f32().max(1e-9);
            let bar = widgets::bar(share, width.saturating_sub(21), theme);
            let time = figure(stage, format!("{:>9} {bar}", milliseconds(stats.time(stage))));
            Line::from(vec![Span::styled(format!("{:11}", stage.name()), theme.faint), time])
        };
        lines.extend(Stage::ALL.map(row));
    } else if width < WIDTH_OF_EIGHT_COLUMNS {
        let pair = |&stage: &Stage| {
            let name = Span::styled(format!("{} ", &stage.name()[..2]), theme.faint);
            [name, figure(stage, format!("{:4}", narrow(stats, stage)))]
        };
        lines.extend(Stage::ALL.chunks(4).map(|row| row.iter().flat_map(pair).collect()));
    } else {
        let column = |text: &str| format!("{text:0$}", width / 8 + usize::from(width % 8 >= 6));
        lines.push(Line::from_iter(
            Stage::ALL.map(|stage| Span::styled(column(&stage.name()[..3]), theme.faint)),
        ));
        lines.push(Line::from_iter(
            Stage::ALL.map(|stage| figure(stage, column(&narrow(stats, stage)))),
        ));
    }
    lines
}

/// A stage's time in milliseconds, in three characters.
fn narrow(stats: &Stats, stage: Stage) -> String {
    match stats.time(stage).as_secs_f32() * 1e3 {
        ms @ 999.5.. => format!("{:.0}s", ms / 1e3),
        ms @ 9.95.. => format!("{ms:.0}"),
        ms @ 0.99.. => format!("{ms:.1}"),
        ms => format!("{ms:.2}")[1..].to_owned(),
    }
}
