//! The `trace` and `learn` commands: their formats, their errors, and a lesson on a terminal.

use serde_json::json;

use crate::harness::{Folder, RunOutput, fields};

#[test]
fn the_json_of_a_trace_keeps_its_fields() {
    let folder = Folder::new();
    let trace =
        RunOutput::of(folder.command("trace midpoint --format json").arg("to=(3, 2)")).json();
    assert_eq!(
        fields(&trace),
        ["lesson", "input", "pseudocode", "steps", "result", "from_example"]
    );
    assert_eq!(fields(&trace["steps"][0]), ["line", "phase", "text", "values", "guess"]);
    assert_eq!(trace["input"]["from"], json!([1.0, 1.0]));
    assert_eq!(trace["input"]["to"], json!([3.0, 2.0]));
    assert_eq!(trace["result"]["pixels"], json!([[1, 1], [2, 1], [3, 2]]));
    let guess = trace["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| &step["guess"])
        .find(|it| it.is_object());
    assert_eq!(fields(guess.unwrap()), ["question", "choices", "answer", "typed"]);
}

#[test]
fn text_and_markdown_hold_every_step_and_the_result() {
    let folder = Folder::new();
    let [text, markdown] = ["text", "markdown"]
        .map(|format| folder.run(&format!("trace camera --format {format}")).text());
    assert!(
        text.contains("\n   2     2  n points from") && text.contains("*n = (0, 0.6, 0.8)"),
        "{text}"
    );
    assert!(text.contains("\nresult\n  u = (1, 0, 0)\n"), "{text}");
    assert!(
        markdown.contains("\n| 2 | 2 | n points from")
            && markdown.contains("**n = (0, 0.6, 0.8)**")
    );
    let is_step = |line: &&str| line.starts_with("| ") && line[2..].starts_with(char::is_numeric);
    assert_eq!(markdown.lines().filter(is_step).count(), 11);
    assert_eq!(folder.run("learn camera").text(), text);
}

#[test]
fn a_trace_is_written_in_the_format_that_the_files_name_says() {
    let folder = Folder::new();
    assert_eq!(folder.run("trace midpoint -o handout.md").text(), "");
    let written = std::fs::read_to_string(folder.path("handout.md")).unwrap();
    assert_eq!(written, folder.run("trace midpoint --format markdown").text());
    folder.run("trace midpoint -o handout.pdf").assert_refused(2, &["handout.pdf", ".md"]);
}

#[test]
fn a_bar_in_a_sentence_does_not_break_a_markdown_table() {
    let markdown = Folder::new().run("trace midpoint --format markdown").text();
    assert!(markdown.contains("\\|dy\\|"));
    let mut rows = markdown.lines().filter(|line| line.starts_with('|'));
    assert!(rows.all(|row| row.replace("\\|", "").matches('|').count() == 5), "{markdown}");
}

#[test]
fn a_handout_can_have_a_figure_for_each_step() {
    let folder = Folder::new();
    let markdown = folder.run("trace camera --format markdown --figures").text();
    assert_eq!(markdown.matches("```text").count(), 1 + 10 + 1, "pseudocode, figures, view matrix");
    assert!(markdown.contains("view space, from above"));
    folder.run("trace dda to=1000,0 --figures").assert_refused(2, &["limit", "500"]);
}

#[test]
fn wrong_input_names_the_key_the_cause_and_an_example() {
    let folder = Folder::new();
    folder
        .run("trace midpoint from=a,b")
        .assert_refused(2, &["`from`", "not a number", "from=1,1"]);
    folder.run("learn midpoint frm=1,1").assert_refused(2, &["did you mean `from`?"]);
    folder.run("trace midpoint example=none").assert_refused(2, &["ties"]);
    folder.run("trace midpiont").assert_refused(2, &["did you mean `midpoint`?"]);
    assert!(folder.run("trace midpoint --keys").text().contains("= 5,3"));
}

#[cfg(unix)]
#[test]
fn a_lesson_opens_from_the_menu_and_opens_the_viewer() {
    let folder = Folder::new();
    let mut pty = folder.open("learn");
    pty.wait_for("from a vertex to a pixel");
    pty.press("\r");
    pty.wait_for("Problem");
    pty.press("\r.");
    pty.wait_for("step 2 of");
    pty.press("D");
    pty.wait_for("triangles");
    pty.press("q");
    assert_eq!(pty.finish(), Some(0));
}

#[test]
fn solve_ends_on_the_answer_in_each_format_and_names_what_is_missing() {
    let folder = Folder::new();
    let exercise = "solve cohen-sutherland 120,5 180,30 window=100,10,160,40";
    let text = folder.run(exercise).text();
    assert!(text.rsplit("\n\n").next().is_some_and(|end| end.starts_with("Answer:")), "{text}");
    assert!(text.contains("65/3"), "{text}");
    let solved = folder.run(&format!("{exercise} --format json")).json();
    let promised = ["lesson", "input", "result", "table", "other_tables", "notes", "answer"];
    assert_eq!(fields(&solved), promised);
    assert_eq!(fields(&solved["table"]), ["columns", "rows"]);
    assert_eq!(folder.run(&format!("{exercise} -o answer.md")).text(), "");
    assert!(std::fs::read_to_string(folder.path("answer.md")).unwrap().contains("**Answer.**"));
    folder.run("solve cohen-sutherland from=1,1 to=5,3").assert_refused(2, &["`window`"]);
    folder.run("solve ray-hit").assert_refused(2, &["`direction`", "`sphere`", "solve ray-hit "]);
}

#[test]
fn a_worksheet_that_is_not_markdown_is_refused_with_the_way_to_print_it() {
    for flag in ["-o sheet.pdf", "--answers key.html"] {
        Folder::new().run(&format!("worksheet dda {flag}")).assert_refused(2, &[".md", "pandoc"]);
    }
}

#[test]
fn a_word_that_starts_with_a_negative_number_is_not_a_flag() {
    let trace = Folder::new().run("trace scanline polygon=0,0 -4,3 5,5 --format json").json();
    assert_eq!(trace["input"]["polygon"][1], json!([-4.0, 3.0]));
}

#[test]
fn a_trace_says_at_the_top_what_came_from_the_example() {
    let folder = Folder::new();
    let text = folder.run("trace transform scale=2,2,1").text();
    assert!(
        text.lines().nth(2).is_some_and(|line| line.starts_with("Note: From example")),
        "{text}"
    );
    assert!(!folder.run("trace transform").text().contains("Note:"));
}

#[test]
fn a_page_and_a_worksheet_with_its_key_are_written_to_files() {
    let folder = Folder::new();
    let read = |name| std::fs::read_to_string(folder.path(name)).unwrap();
    folder.run("trace midpoint -o page.html").text();
    assert!(read("page.html").starts_with("<!DOCTYPE html>"));
    folder.run("worksheet dda bresenham --count 2 -o questions.md --answers key.md").text();
    assert!(read("questions.md").contains("## 4. ") && !read("questions.md").contains("key"));
    assert!(folder.run("worksheet dda bresenham --count 2").text().ends_with(&read("key.md")));
    let printed = folder.run("worksheet dda bresenham --count 2 -o questions.md --answers -");
    assert_eq!(printed.text(), read("key.md"));
    folder.run("worksheet dda -o a.md --answers ./a.md").assert_refused(2, &["same file"]);
    folder.run("worksheet dda -o a.pdf").assert_refused(2, &[".md"]);
}
