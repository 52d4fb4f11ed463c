//! The lesson on cells and portals. It steps through `pipeline::clip::cull::portals` on the floor
//! plan of a house, where the visible part of the screen narrows at each doorway.

mod figure;

use glam::{DVec2, Vec3};

use crate::lesson::common::plan::{self, PlanView, default_direction_note};
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::clip::cull::portals::{
    Event, Outcome, VisibleCell, Window, touch, visible_cells,
};
use crate::scene::{Bounds, Camera, Cell as Room, Portal};

pub const LESSON: Lesson = Lesson {
    name: "portals",
    title: "Cells and portals",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Inside a building, walls hide nearly everything in the view frustum. Find the \
            few rooms that are visible.",
        idea: "Each room is a cell, and each doorway is a portal. Another cell is visible only \
            through a portal. Keep a window: the part of the screen that is still open. At each \
            portal, intersect the window with the portal's projection. On a plan, the window is a \
            range of x within -1 to 1.",
        cost: "One projection for each portal that is reached. Hidden cells cost nothing, whatever \
            is in them.",
        fails: "It needs cells that are closed by walls, so it does not help outdoors. Someone \
            must mark the cells and portals.",
        next: &["occlusion-cull"],
    },
    pseudocode: &[
        "window = the whole screen",
        "start in the cell of the eye",
        "for each visible cell",
        "  draw it inside its window",
        "  for each of its other portals",
        "    project the portal",
        "    w = window ∩ projection",
        "    if w is not empty, and new",
        "      next cell is visible in w",
        "cull all the other cells",
    ],
    keys: &[
        Key::point("target", 2, "the point that the eye looks at").movable(),
        Key::point("eye", 2, "the position of the eye").movable(),
        Key::number("fov", "the field of view in degrees")
            .degrees()
            .within(1.0, 170.0)
            .step(5.0)
            .neutral("90"),
        Key::list("doors", 4, "the portals: two endpoints each, on a wall between two cells")
            .of_points(2)
            .movable()
            .count(1, 40)
            .aliases(&["portals"]),
        Key::named("rooms", 4, "the cells: two opposite corners each, as A:x,y,x,y")
            .of_points(2)
            .movable()
            .count(1, 26)
            .aliases(&["cells"]),
    ],
    examples: &[
        Example {
            name: "six-rooms",
            about: "three cells are visible, each through a narrower window",
            input: "rooms=A:0,0,6,5 B:6,0,12,5 C:12,0,18,5 D:0,5,6,10 E:6,5,12,10 F:12,5,18,10 \
                doors=6,1,6,4 12,2,12,4 1,5,3,5 7,5,9,5 15,5,17,5 12,7,12,9 eye=1,3 target=4,3 \
                fov=80",
        },
        Example {
            name: "round-a-corner",
            about: "a diagonal view reaches the other row",
            input: "eye=4,1 target=6,3",
        },
        Example {
            name: "facing-a-wall",
            about: "no portal is on the screen",
            input: "eye=4,2 target=1,1",
        },
        Example {
            name: "two-doors",
            about: "one cell is visible through two portals",
            input: "rooms=A:0,0,6,10 B:6,0,12,10 C:12,0,18,10 doors=6,2,6,4 6,6,6,8 12,4,12,6 \
                eye=1,5 target=4,5",
        },
        Example {
            name: "outside",
            about: "the eye is in no cell, so nothing is culled",
            input: "eye=-2,3",
        },
    ],
    random,
    demo: Demo { name: "rooms", settings: &[("portals", "true")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let mut doors = Vec::new();
    for (x, y) in [(6, 0), (12, 0), (6, 5), (12, 5)].map(|(x, y)| (x, y + rng.i32(1..=2))) {
        doors.push(format!("{x},{y},{x},{}", y + 2));
    }
    doors.extend([0, 6, 12].map(|x| x + rng.i32(1..=3)).map(|x| format!("{x},5,{},5", x + 2)));
    format!(
        "doors={} eye={},{} target=9,{}",
        doors.join(" "),
        rng.i32(1..=4),
        rng.i32(1..=4),
        rng.i32(2..=7)
    )
}

fn ends(numbers: &[f64]) -> [DVec2; 2] {
    [DVec2::from_slice(numbers), DVec2::from_slice(&numbers[2..])]
}

/// The vertical rectangle over a segment of the plan. It serves as a portal, or, over a room's
/// diagonal, to give the room's bounds.
fn extrude([a, b]: [DVec2; 2]) -> [Vec3; 4] {
    [(a, -1.0), (b, -1.0), (b, 1.0), (a, 1.0)].map(|(at, z)| at.as_vec2().extend(z))
}

fn show_range(window: Window) -> String {
    format!("{} to {}", digits(window.min.x, 2), digits(window.max.x, 2))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut state = PortalCullState::read(input);
    let (events, found) =
        observe(|events| visible_cells(&state.rooms, &state.doors, &state.view, events));
    let unused_doors = match input.items("doors").len() - state.doors.len() {
        0 => String::new(),
        count => sentence!("Portals that join no two cells are ignored: {count}."),
    };
    let plan = "Cells have letters, and portals have numbers. The lines from the eye are the \
        screen's edges, x = -1 and 1.";
    let text = paragraph(&[plan, &unused_doors, default_direction_note(input)]);
    steps.label("room", "cell");
    steps.label("door", "portal");
    steps.phase("Plan");
    steps.add(0, text).figure(|| state.draw(None));
    for event in events {
        match event {
            Event::Entered(visible) => state.enter(steps, visible),
            Event::Looked { portal, beyond, covered, outcome } => {
                state.try_door(steps, portal, beyond, covered, outcome)
            }
        }
    }
    state.current = None;
    state.finished = true;
    let named = |wanted| {
        (0..state.rooms.len())
            .filter(|&room| (found.is_none() || state.is_reached(room)) == wanted)
            .map(|room| &state.rooms[room].name)
            .collect::<Vec<_>>()
    };
    let text = match found {
        Some(_) => sentence!(
            "No portal is left to test. Visible: {kept}. Culled, with all their objects: {culled}.",
            kept = listed(named(true)),
            culled = listed(named(false))
        ),
        None if state.reached.is_empty() => {
            "The eye is in no cell, so the portals cannot be used. Every cell is drawn.".into()
        }
        None => "There are too many paths through these portals, so the search stops. Every cell \
            is drawn."
            .into(),
    };
    steps.phase("Result");
    steps.forget();
    steps.add(9, text).figure(|| state.draw(None));
    let mut table = state.table.clone();
    if table.rows.is_empty() {
        table.row(["none"], Role::Plain);
    }
    let answer = sentence!(
        "Visible: {kept}. Culled: {culled}.",
        kept = in_full(named(true)),
        culled = in_full(named(false))
    );
    steps.solution(
        Solution::new("Find the cells that are visible through the portals.", table)
            .given(0)
            .note("A window is a range of x on the screen, which runs from -1 to 1.")
            .answer(answer),
    );
    Ok(json!({ "kept": named(true), "culled": named(false) }))
}

/// The house, and the rooms that the search has reached so far.
struct PortalCullState {
    plan: PlanView,
    view: View,
    rooms: Vec<Room>,
    doors: Vec<Portal>,
    /// A room is listed once for each window that it is seen through.
    reached: Vec<VisibleCell>,
    /// The room whose doors are being tried.
    current: Option<VisibleCell>,
    finished: bool,
    /// The solution's table, with a row for each portal tested so far.
    table: Table,
}

impl PortalCullState {
    fn read(input: &Input) -> Self {
        let room = |name: &String, numbers| Room {
            name: name.clone(),
            bounds: Bounds::around(extrude(ends(numbers))),
        };
        let rooms: Vec<_> =
            input.items("rooms").iter().map(|item| room(&item.name, &item.numbers)).collect();
        let door = |[a, b]: [DVec2; 2]| {
            let middle = Bounds::around([a.midpoint(b).as_vec2().extend(0.0)]);
            let mut joined = (0..rooms.len()).filter(|&room| touch(rooms[room].bounds, middle));
            Some(Portal {
                cells: [joined.next()?, joined.next()?],
                corners: extrude([a, b]).into(),
            })
        };
        let doors =
            input.items("doors").iter().filter_map(|item| door(ends(&item.numbers))).collect();
        let camera = Camera {
            fov: input.number("fov") as f32,
            near: 0.01,
            far: 5000.0,
            ..plan::camera(input)
        };
        let corners = rooms
            .iter()
            .flat_map(|room| [room.bounds.min, room.bounds.max].map(|corner| corner.as_dvec3()));
        let plan = PlanView::above(&camera, corners);
        let view = View::new(camera, 1, 1, 1.0);
        let table =
            Table::new(["cell", "window", "portal", "projection", "next cell", "its window"]);
        Self {
            plan,
            view,
            rooms,
            doors,
            reached: Vec::new(),
            current: None,
            finished: false,
            table,
        }
    }

    fn is_reached(&self, room: usize) -> bool {
        self.reached.iter().any(|visible| visible.cell == room)
    }

    fn enter(&mut self, steps: &mut Steps, visible: VisibleCell) {
        self.current = Some(visible);
        self.reached.extend(visible.through.is_none().then_some(visible));
        let name = &self.rooms[visible.cell].name;
        let window = show_range(visible.window);
        let exits = (0..self.doors.len()).filter(|&door| {
            visible.through != Some(door) && self.doors[door].cells.contains(&visible.cell)
        });
        let count = exits.count();
        let text = match visible.through {
            None => sentence!(
                "The eye is in cell {name}, so the window is the whole screen, {window}. Portals \
                 to test: {count}."
            ),
            Some(door) => sentence!(
                "Cell {name} is visible through portal {number}, in the window {window}. Its \
                 objects in that range are drawn. Other portals to test: {count}.",
                number = door + 1
            ),
        };
        steps.phase(format!("Cell {name}"));
        steps
            .add(if visible.through.is_some() { 3 } else { 1 }, text)
            .keep("room", name)
            .keep("window", window)
            .figure(|| self.draw(None));
    }

    /// Adds the steps that test a portal to the cell `beyond`. `covered` is the portal's extent on
    /// the screen, or `None` if it is out of view.
    fn try_door(
        &mut self,
        steps: &mut Steps,
        door: usize,
        beyond: usize,
        covered: Option<Window>,
        outcome: Outcome,
    ) {
        let Some(current) = self.current else { return };
        let name = &self.rooms[beyond].name;
        let number = door + 1;
        let open = show_range(current.window);
        let projection = covered.map(show_range);
        let narrowed = match outcome {
            Outcome::Closed => None,
            Outcome::Known(window) | Outcome::Open(window) => Some(window),
        };
        let row = [
            self.rooms[current.cell].name.clone(),
            open.clone(),
            show(number),
            show(&projection),
            name.clone(),
            show(narrowed.map(show_range)),
        ];
        self.table.row(row, Role::Plain);
        let text = match &projection {
            None => sentence!(
                "Portal {number} is outside the view frustum, so cell {name} is not visible \
                 through it."
            ),
            Some(range) => {
                sentence!(
                    "Portal {number} leads to cell {name}. Its projection covers x = {range} on \
                     the screen."
                )
            }
        };
        steps
            .add(5, text)
            .value("door", &projection)
            .ask(Guess::yes_no(
                sentence!("Is any part of portal {number} inside the view frustum?"),
                covered.is_some(),
            ))
            .figure(|| self.draw(Some((door, covered))));
        let Some(range) = &projection else { return };

        let (line, text) = match outcome {
            Outcome::Closed => (
                6,
                sentence!(
                    "The window {open} and the projection {range} do not overlap, so cell {name} \
                     is not visible through portal {number}."
                ),
            ),
            Outcome::Known(window) => (
                7,
                sentence!(
                    "The intersection of the window and the projection is {window}. Cell {name} is \
                     already visible in that range, so nothing is added.",
                    window = show_range(window)
                ),
            ),
            Outcome::Open(window) => {
                self.reached.push(VisibleCell { cell: beyond, window, through: Some(door) });
                (
                    8,
                    sentence!(
                        "The intersection of the window {open} and the projection {range} is \
                         {window}. So cell {name} is visible, and this is its window.",
                        window = show_range(window)
                    ),
                )
            }
        };
        let guess = match narrowed {
            Some(window) => Guess::typed(
                sentence!("Which window is left for cell {name}? Type its two ends."),
                [window.min.x, window.max.x].map(|x| (x * 100.0).round() / 100.0),
            ),
            None => {
                Guess::yes_no(sentence!("Is cell {name} visible through portal {number}?"), false)
            }
        };
        steps
            .add(line, text)
            .value("door", range)
            .ask(guess)
            .figure(|| self.draw(Some((door, covered))));
    }
}
