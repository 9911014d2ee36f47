//! Choosing layouts by what the flow analysis finds in each class of objects.
//!
//! A field or an array that only ever holds one sort of box holds its contents raw, and an array of
//! narrow integers is packed. A reference that belongs to one field of one object becomes that field.
//! The rewritten code boxes and unboxes at each access, and the simplifier then cancels the boxes.
//!
//! ```text
//! r = new Ref(x); p = new Body(r)                  f = Float.0(x); p = new Body'(f)
//! s = Body.0(p); y = Ref.0(s)                      g = Body'.0(p); y = new Float(g)
//! ```

use crate::Context;
use crate::analysis::flow::{Class, Flow, Slot};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::{Callees, Census, Constructions, Loops};
use sheer_ir::{
    Atom, Atoms, Element, Field, Func, MAX_RAW_FIELDS, Op, Program, Rep, Shape, ShapeData,
    ShapeKind, Statement, Var,
};
use std::mem;

/// Writes on each variable what it can hold, for the stack maps and the write barrier.
pub fn represent(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    Flow::of(program, &callees).annotate(program, &callees);
    true
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let mut flow = Flow::with_ranges(program, &callees);
    let constructions = Constructions::of(program, &callees.functions);
    let shared = shared_references(program, &callees, &constructions, &mut flow);
    let mut rewriter = Rewriter {
        program,
        flow,
        constructions,
        shared,
        shapes: FxHashMap::default(),
        embedded: FxHashMap::default(),
        statements: Vec::new(),
        changed: false,
    };
    callees
        .functions
        .iter()
        .for_each(|&func| rewriter.function(func));
    rewriter.changed
}

/// The fields that cannot take in the reference that they hold, since something else may have it.
fn shared_references(
    program: &Program,
    callees: &Callees,
    constructions: &Constructions,
    flow: &mut Flow,
) -> FxHashSet<(Class, Shape, u32)> {
    let census = Census::of(program);
    let mut accesses: SecondaryMap<Var, u32> = SecondaryMap::new();
    let (mut reads, mut shared) = (Vec::new(), FxHashSet::default());
    for &func in &callees.functions {
        let loops = Loops::of(&program.functions[func]);
        for (label, block) in &program.functions[func].blocks {
            // A reference that is made for each object: once a round of the same loop, for it alone.
            let is_own = |field: Atom| {
                constructions
                    .get(field)
                    .zip(field.var())
                    .is_some_and(|(made, var)| {
                        (made.shape, made.place.0, census.count(var)) == (Shape::REF, func, 1)
                            && loops.around(made.place.1).next() == loops.around(label).next()
                    })
            };
            for statement in &block.statements {
                let Statement::Let(var, op, args) = statement else {
                    continue;
                };
                match (*op, args.first().and_then(|arg| arg.var())) {
                    (Op::Construct(shape), _) => {
                        let foreign = (0..).zip(args).filter(|&(_, &field)| !is_own(field));
                        shared.extend(foreign.map(|(index, _)| (flow.class(*var), shape, index)));
                    }
                    (Op::Field(Shape::REF, _) | Op::SetField(Shape::REF, _), Some(cell)) => {
                        accesses[cell] += 1
                    }
                    (Op::Field(shape, index), Some(object)) => {
                        reads.push((*var, (flow.class(object), shape, index)))
                    }
                    _ => {}
                }
            }
        }
    }
    // In a closure, the whole object would be kept alive for the sake of one reference.
    let handed_on = reads
        .into_iter()
        .filter(|&(var, _)| accesses[var] != census.count(var) || census.is_captured(var));
    shared.extend(handed_on.map(|(_, field)| field));
    shared
}

struct Rewriter<'a> {
    program: &'a mut Program,
    flow: Flow,
    constructions: Constructions,
    shared: FxHashSet<(Class, Shape, u32)>,
    shapes: FxHashMap<(Class, Shape), Shape>,
    /// The object and field that each reference which was read out of one really is.
    embedded: FxHashMap<Var, (Atom, Shape, u32)>,
    statements: Vec<Statement>,
    changed: bool,
}

impl Rewriter<'_> {
    fn function(&mut self, func: Func) {
        for label in self.program.functions[func].blocks.keys() {
            for statement in mem::take(&mut self.program.functions[func].blocks[label].statements) {
                match statement {
                    Statement::Let(var, op, args) => self.operation(var, op, args),
                    functions => self.statements.push(functions),
                }
            }
            self.program.functions[func].blocks[label].statements = mem::take(&mut self.statements);
        }
    }

    fn operation(&mut self, var: Var, op: Op, mut args: Atoms) {
        let object = args.first().and_then(|arg| arg.var());
        let new = match (op, object) {
            (Op::Construct(old), _) => {
                let shape = self.shape(var, old);
                for index in 0..args.len() {
                    if self.takes_in(old, shape, index as u32) {
                        args[index] = self
                            .constructions
                            .get(args[index])
                            .expect("it is made for this")
                            .fields[0];
                    }
                    args[index] = self.convert(
                        var,
                        args[index],
                        self.program.shapes[shape].fields[index].rep,
                    );
                }
                Op::Construct(shape)
            }
            (Op::Field(old, index) | Op::SetField(old, index), Some(object)) => {
                let own = (object.into(), self.shape(object, old), index);
                if self.takes_in(old, own.1, index) {
                    self.embedded.insert(var, own);
                    return;
                }
                let (object, shape, index) = self.embedded.get(&object).copied().unwrap_or(own);
                args[0] = object;
                if let Some(value) = args.get_mut(1) {
                    *value = self.convert(
                        var,
                        *value,
                        self.program.shapes[shape].fields[index as usize].rep,
                    );
                    Op::SetField(shape, index)
                } else {
                    Op::Field(shape, index)
                }
            }
            (Op::MakeArray(Element::Word), _) => {
                let element = self.element(var);
                args[1] = match args[0] {
                    Atom::Int(0) if element != Element::Word => element.rep().filler(),
                    _ => self.convert(var, args[1], element.rep()),
                };
                Op::MakeArray(element)
            }
            (Op::Set(Element::Word), Some(array)) => {
                let element = self.element(array);
                args[2] = self.convert(var, args[2], element.rep());
                Op::Set(element)
            }
            (Op::Get(Element::Word), Some(array)) => Op::Get(self.element(array)),
            (Op::Length(Element::Word), Some(array)) => Op::Length(self.element(array)),
            (Op::Copy(Element::Word), Some(array)) => Op::Copy(self.element(array)),
            _ => op,
        };
        self.changed |= new != op;
        self.bind(var, new, args);
    }

    /// Emits a statement, and boxes its result if that is now raw.
    fn bind(&mut self, var: Var, op: Op, args: Atoms) {
        let rep = op.result(&self.program.shapes);
        if let Some(shape) = rep
            .box_shape()
            .filter(|_| self.program.vars[var].rep != rep)
        {
            let raw = self.program.var_for(var, rep);
            self.statements.push(Statement::Let(raw, op, args));
            self.statements.push(Statement::Let(
                var,
                Op::Construct(shape),
                sheer_ir::atoms(&[raw]),
            ));
        } else {
            self.statements.push(Statement::Let(var, op, args));
        }
    }

    /// A value, unboxed if `wanted` is now raw.
    fn convert(&mut self, user: Var, value: Atom, wanted: Rep) -> Atom {
        let Some(shape) = wanted
            .box_shape()
            .filter(|_| self.program.rep(value) != wanted)
        else {
            return value;
        };
        let raw = self.program.var_for(user, wanted);
        self.statements
            .push(Statement::Let(raw, Op::Field(shape, 0), [value][..].into()));
        raw.into()
    }

    /// Whether a field that held a reference is one.
    fn takes_in(&self, old: Shape, new: Shape, index: u32) -> bool {
        let mutable = |shape: Shape| self.program.shapes[shape].fields[index as usize].mutable;
        mutable(new) && !mutable(old)
    }

    /// How the arrays in the class of `array` hold their elements.
    fn element(&mut self, array: Var) -> Element {
        let class = self.flow.class(array);
        let packed = self
            .flow
            .narrowest(class, Slot::Element)
            .map(Element::Packed);
        match self.flow.contents(class, Slot::Element) {
            _ if self.flow.is_inspected(class) => Element::Word,
            Some((_, Rep::Object(Shape::FLOAT))) => Element::Float,
            Some((_, Rep::Object(Shape::BITS))) => Element::Bits,
            Some((_, Rep::Int)) => packed.unwrap_or(Element::Word),
            _ => Element::Word,
        }
    }

    /// The shape that replaces `old` in the class of `object`.
    fn shape(&mut self, object: Var, old: Shape) -> Shape {
        let class = self.flow.class(object);
        let ordinary = matches!(
            self.program.shapes[old].kind,
            ShapeKind::Record | ShapeKind::Constructor(..) | ShapeKind::Ref
        );
        if !ordinary || self.flow.is_inspected(class) {
            return old;
        }
        if let Some(&shape) = self.shapes.get(&(class, old)) {
            return shape;
        }
        let data = self.program.shapes[old].clone();
        let mut room = MAX_RAW_FIELDS;
        let fields = (0..)
            .zip(&data.fields)
            .map(|(index, &field)| self.field(class, old, index, field, &mut room));
        let fields: Vec<Field> = fields.collect();
        let shape = if fields == data.fields {
            old
        } else {
            self.program
                .shapes
                .shapes
                .push(ShapeData { fields, ..data })
        };
        self.shapes.insert((class, old), shape);
        shape
    }

    fn field(
        &mut self,
        class: Class,
        shape: Shape,
        index: u32,
        mut field: Field,
        room: &mut usize,
    ) -> Field {
        let mut contents = self.flow.contents(class, Slot::Field(shape, index));
        if let Some((cells, Rep::Object(Shape::REF))) = contents
            && !field.mutable
            && !self.shared.contains(&(class, shape, index))
        {
            field.mutable = true;
            contents = self.flow.contents(cells, Slot::Field(Shape::REF, 0));
        }
        if let Some(raw) = contents
            .and_then(|(_, rep)| rep.unboxed())
            .filter(|_| *room > 0)
        {
            field.rep = raw;
            *room -= 1;
        }
        field
    }
}
