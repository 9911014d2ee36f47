//! The printer. What it prints parses back to the same program.
//!
//! It goes over the program twice. The first pass only names the variables and notes the types
//! that are used; then the shared types get abbreviations, and the second pass prints.

mod coercions;
mod control;
mod lines;
mod naming;
mod quoted;
mod shapes;
mod sharing;
mod terms;
mod types;

use pretty::{Arena, DocAllocator, DocBuilder};
use sheer_source::Sources;

use crate::{Constructor, Data, DataDefinition, Kind, Program, Type};
use lines::Lines;
use naming::Naming;
use sharing::Sharing;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

const WIDTH: usize = 100;
/// Deeper nesting is not indented, or the output would be quadratic in it.
const DEEPEST_INDENT: usize = 30;
/// How many nodes of a type a message shows.
const MESSAGE_BUDGET: usize = 60;

/// How tightly a context binds. A form that binds more loosely gets parentheses there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loose,
    Application,
    Atom,
}

/// The text of a program, as a `.fz` file. Its terms must form a tree.
pub fn print(program: &Program) -> String {
    print_sections(program, true, None)
}

/// The same, with a `#line` wherever the terms come from another line of `sources`.
pub fn print_with_lines(program: &Program, sources: &Sources) -> String {
    print_sections(program, true, Some(Lines::new(sources)))
}

/// The same without its `data` and `newtype` declarations.
pub fn print_body(program: &Program) -> String {
    print_sections(program, false, None)
}

fn print_sections(program: &Program, with_declarations: bool, lines: Option<Lines>) -> String {
    let (first_arena, arena) = (Arena::new(), Arena::new());
    let mut survey = Printer::new(program, &first_arena, Mode::Survey);
    if with_declarations {
        survey.declarations();
    }
    survey.items();

    let mut printer = Printer::new(program, &arena, Mode::Program);
    (printer.naming, printer.sharing) = (survey.naming, survey.sharing);
    printer.lines = lines;
    let sections = [
        printer.abbreviations(),
        if with_declarations {
            printer.declarations()
        } else {
            Vec::new()
        },
        printer.items(),
    ];
    let sections = sections.into_iter().filter(|section| !section.is_empty());
    let lines = |section: Vec<Doc>| {
        section
            .iter()
            .map(|doc| render(doc, WIDTH) + "\n")
            .collect()
    };
    sections.map(lines).collect::<Vec<String>>().join("\n")
}

fn render(doc: &Doc, width: usize) -> String {
    doc.1.pretty(width).to_string()
}

impl Program {
    /// A type in Core's syntax, for a message: on one line, and cut short if it is large.
    pub fn show_type(&self, ty: Type) -> String {
        let [text] = self.show_types([ty]);
        text
    }

    /// Types for one message. Different variables get different names.
    pub fn show_types<const N: usize>(&self, types: [Type; N]) -> [String; N] {
        let arena = Arena::new();
        let mut printer = Printer::new(self, &arena, Mode::Message);
        let mut show = |ty: Type| {
            (printer.budget, printer.depth) = (MESSAGE_BUDGET, self.types.loose(ty));
            render(&printer.ty(ty, Level::Loose), usize::MAX / 2)
        };
        // Free variables choose their names first, so that bound ones avoid them.
        types.iter().for_each(|&ty| drop(show(ty)));
        types.map(show)
    }

    /// A kind in Core's syntax.
    pub fn show_kind(&self, kind: Kind) -> String {
        let arena = Arena::new();
        render(&Printer::new(self, &arena, Mode::Message).kind(kind), WIDTH)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Survey,
    Program,
    Message,
}

struct Printer<'a> {
    program: &'a Program,
    arena: &'a Arena<'a>,
    mode: Mode,
    naming: Naming,
    sharing: Sharing,
    lines: Option<Lines<'a>>,
    /// How many binders of the type being printed are around this part of it.
    depth: u32,
    indentation: usize,
    /// How many more nodes of types may be printed.
    budget: usize,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, arena: &'a Arena<'a>, mode: Mode) -> Printer<'a> {
        Printer {
            program,
            arena,
            mode,
            naming: Naming::new(program),
            sharing: Sharing::default(),
            lines: None,
            depth: 0,
            indentation: 0,
            budget: usize::MAX,
        }
    }

    fn text(&self, text: impl Into<std::borrow::Cow<'a, str>>) -> Doc<'a> {
        self.arena.text(text)
    }

    /// Parts with spaces between, leaving out the empty ones.
    fn words(&self, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let parts = parts
            .into_iter()
            .filter(|part| !matches!(*part.1, pretty::Doc::Nil));
        self.arena.intersperse(parts, " ")
    }

    /// `open a, b close`, or nothing if there are no items.
    fn list(&self, open: &'a str, items: Vec<Doc<'a>>, close: &'a str) -> Doc<'a> {
        match items.is_empty() {
            true => self.arena.nil(),
            false => self.arena.intersperse(items, ", ").enclose(open, close),
        }
    }

    /// `open a separator b close`, on one line or one item to a line.
    fn block(
        &mut self,
        open: &'a str,
        separator: &'a str,
        close: &'a str,
        items: impl FnOnce(&mut Self) -> Vec<Doc<'a>>,
    ) -> Doc<'a> {
        let inside = self.indented(|printer| {
            let (arena, items) = (printer.arena, items(printer));
            arena.line_() + arena.intersperse(items, arena.text(separator) + arena.line())
        });
        (inside + self.arena.line_()).enclose(open, close).group()
    }

    fn indented(&mut self, part: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.indentation += 1;
        let doc = part(self);
        self.indentation -= 1;
        doc.nest(if self.indentation < DEEPEST_INDENT {
            2
        } else {
            0
        })
    }

    /// `head`, and then `part` on the same line or indented on the next.
    fn hanging(&mut self, head: Doc<'a>, part: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        head + self
            .indented(|printer| printer.arena.line() + part(printer))
            .group()
    }

    fn declarations(&mut self) -> Vec<Doc<'a>> {
        let data = self.program.data_types();
        let order = self.program.is_imprecise().then(|| self.text("#imprecise"));
        let data = data.map(|(data, definition)| self.declaration(data, definition));
        order.into_iter().chain(data).collect()
    }

    fn declaration(&mut self, data: Data, definition: &DataDefinition) -> Doc<'a> {
        let types = &self.program.types;
        let head = [
            self.text(self.naming.data(data)),
            self.binds(&definition.params),
        ];
        let head = match types.is_matchable(types.data_kind(data)) {
            true => self.text("matchable ") + self.words(head),
            false => self.words(head),
        };
        if let Some(representation) = definition.representation {
            let keyword = types.synonym(data).map_or("newtype ", |_| "type ");
            let head = self.text(keyword) + head + " =";
            return self.hanging(head, |printer| printer.ty(representation, Level::Loose));
        }
        let constructors = self.indented(|printer| {
            let mut doc = printer.arena.nil();
            for (index, constructor) in definition.constructors.iter().enumerate() {
                let sign = if index == 0 { "= " } else { "| " };
                doc += printer.arena.line() + sign + printer.declared_constructor(constructor);
            }
            doc
        });
        (self.text("data ") + head + constructors).group()
    }

    fn declared_constructor(&mut self, constructor: &Constructor) -> Doc<'a> {
        let hidden = self.bracketed_binds(&constructor.hidden);
        self.case(
            constructor.label,
            hidden,
            &constructor.equalities,
            &constructor.fields,
        )
    }
}

/// `doc`, which binds at `level`, in a place that needs `wanted`.
fn fit(doc: Doc<'_>, level: Level, wanted: Level) -> Doc<'_> {
    if level < wanted { doc.parens() } else { doc }
}
