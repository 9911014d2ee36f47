//! Monomorphisation by representation: a copy of a function for each way in which it is used.
//!
//! The flow analysis gives all the callers of a function one class, so a helper that serves an array
//! of floats and one of texts would box the floats. Here each use is given a copy for the colours of
//! what it passes, and uses of the same colours share one. Types with no numbers to unbox, and that
//! the function does not compare, all have the same colour.
//!
//! ```text
//! define fill                                     define fill; define fill'
//! call fill(floats, x); call fill(texts, y)       call fill(floats, x); call fill'(texts, y)
//! ```

mod colours;

use crate::Context;
use crate::analysis::flow::schemes::{Body, Group, Scheme, Schemes};
use crate::rewrite::{copy, substitute, total_size};
use colours::{Colour, Colours};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Func, Label, Program, Statement, Var};
use sheer_source::with_stack;
use std::mem;

/// The most copies of any code, counting those that come with the function around it.
const MAX_COPIES: usize = 16;
/// The most code in all the copies of one group.
const MAX_COPIED: usize = 12_000;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let Schemes { classes, groups } = Schemes::of(program, &context.callees(program));
    let (shapes, main) = (program.shapes.clone(), program.main);
    let mut copier = Copier {
        program,
        schemes: &groups,
        colours: Colours::new(classes, &shapes),
        definitions: SecondaryMap::new(),
        changed: false,
    };
    let (_, outermost) = groups.last().expect("there is a `main`");
    copier.group(outermost, &[main], &[], MAX_COPIES);
    copier.changed
}

/// A group that is in scope, and the instances of it that have been asked for.
#[derive(Clone, Default)]
struct Definition {
    members: Vec<Func>,
    room: usize,
    /// The first is the group itself.
    instances: Vec<Instance>,
}

#[derive(Clone, Default)]
struct Instance {
    colours: Vec<Colour>,
    names: Vec<Var>,
}

struct Copier<'a> {
    program: &'a mut Program,
    schemes: &'a PrimaryMap<Group, Scheme>,
    colours: Colours<'a>,
    definitions: SecondaryMap<Group, Definition>,
    changed: bool,
}

impl Copier<'_> {
    fn group(&mut self, scheme: &Scheme, members: &[Func], colours: &[Colour], room: usize) {
        self.colours.paint(&scheme.own, &scheme.generic, colours);
        for (body, &func) in scheme.members.iter().zip(members) {
            with_stack(|| self.function(body, func, room));
        }
    }

    /// Goes backwards, so that all the uses of a group are seen before its definition.
    fn function(&mut self, body: &Body, func: Func, room: usize) {
        let places = self.declare(body, func, room);
        for site in &body.uses {
            let generic = &self.schemes[site.group].generic;
            let colours = self.colours.of_instance(generic, site.instance);
            let index = self.instance(site.group, colours);
            let instances = &self.definitions[site.group].instances;
            let [old, new] = [0, index].map(|index| instances[index].names[site.member]);
            let block = &mut self.program.functions[func].blocks[site.label];
            block.substitute(|var| (var == old).then_some(new.into()));
        }
        for (&group, (label, index)) in body.groups.iter().zip(places).rev() {
            let copies = self
                .instantiate(group)
                .into_iter()
                .map(Statement::Functions);
            let statements = &mut self.program.functions[func].blocks[label].statements;
            statements.splice(index..index, copies);
        }
    }

    /// Brings a function's groups into scope, and returns where each is defined.
    fn declare(&mut self, body: &Body, func: Func, room: usize) -> Vec<(Label, usize)> {
        let mut places = Vec::new();
        for (label, block) in &self.program.functions[func].blocks {
            for (index, statement) in block.statements.iter().enumerate() {
                if let Statement::Functions(members) = statement {
                    self.definitions[body.groups[places.len()]] = Definition {
                        members: members.clone(),
                        room,
                        instances: Vec::new(),
                    };
                    places.push((label, index));
                }
            }
        }
        places
    }

    /// The index of the instance for some colours. Once there is no room, that is the last.
    fn instance(&mut self, group: Group, colours: Vec<Colour>) -> usize {
        let Definition {
            members,
            room,
            instances,
        } = &mut self.definitions[group];
        if let Some(index) = instances.iter().position(|one| one.colours == colours) {
            return index;
        }
        let count = instances.len();
        let sizes = members.iter().map(|&func| total_size(self.program, func));
        if count > 0 && (count >= *room || count * sizes.sum::<usize>() > MAX_COPIED) {
            *room = count;
            return count - 1;
        }
        let name = |&func: &Func| match (self.program.functions[func].name, count) {
            (name, 0) => name,
            (name, _) => self.program.var_like(name),
        };
        let names = members.iter().map(name).collect();
        instances.push(Instance { colours, names });
        count
    }

    /// Makes the instances of a group, and returns those that are copies.
    fn instantiate(&mut self, group: Group) -> Vec<Vec<Func>> {
        let (definition, scheme) = (
            mem::take(&mut self.definitions[group]),
            &self.schemes[group],
        );
        let unused = Instance::default();
        let (first, others) = (definition.instances.split_first()).unwrap_or((&unused, &[]));
        let room = definition.room / (1 + others.len());
        let mut copies = Vec::new();
        for instance in others {
            let members = self.copy(&definition.members, &first.names, &instance.names);
            self.group(scheme, &members, &instance.colours, room);
            copies.push(members);
        }
        self.group(scheme, &definition.members, &first.colours, room);
        copies
    }

    fn copy(&mut self, members: &[Func], old: &[Var], new: &[Var]) -> Vec<Func> {
        let names = old.iter().zip(new).map(|(&old, &new)| (old, new.into()));
        let names: FxHashMap<Var, Atom> = names.collect();
        self.changed = true;
        let member = |(&func, &name): (&Func, &Var)| {
            let copy = copy(self.program, func);
            self.program.functions[copy].name = name;
            substitute(self.program, &self.program.nested_from(copy), &names);
            copy
        };
        members.iter().zip(new).map(member).collect()
    }
}
