//! Polymorphic equality: a function of its own for each class of values that is compared.
//!
//! The runtime can compare anything, but only in the uniform layout. It is left with text, and with
//! the classes that hold functions or several types. Each function gives what the runtime would.
//!
//! ```text
//! same = equal(xs, ys)        call equal'(xs, ys) -> b1(same)
//!                             equal': b0(a, b): ... x = Cons.0(a); y = Cons.0(b); same(x, y) ...
//! ```

use crate::Context;
use crate::analysis::flow::{Class, Flow, Slot};
use crate::builder::Builder;
use crate::rewrite::insert_call;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{components, free_vars_among};
use sheer_ir::{
    Arithmetic, Atom, Comparison, Element, Exit, Family, Func, Label, MachineOp, Op, Program, Rep,
};
use sheer_ir::{Service, Shape, ShapeKind, Statement, Switch, Var, atoms};

const EQUAL: Op = Op::Runtime(Service::Equal);
const SAME: Op = Op::Compare(Comparison::Same);
const SAME_FLOAT: Op = Op::Compare(Comparison::FloatEqual);
const SAME_BITS: Op = Op::Machine(MachineOp::Compare(Comparison::Same));
const TRUE: Atom = Atom::Int(1);
const FALSE: Atom = Atom::Int(0);

/// A shape, and the class of each of its fields.
type Product = (Shape, Vec<Class>);

/// The objects of a class, if they are all of one type. Any class may hold integers too.
enum Type {
    /// With the comparison of what it holds.
    Box(Shape, Op),
    Array(Class),
    Record(Product),
    /// The constructors that have fields, by index.
    Variant(Family, Vec<(i64, Product)>),
}

#[derive(Clone, Copy)]
enum Method {
    Operation(Op),
    Function(Var),
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let sites = sites(program, &context.functions(program));
    if sites.is_empty() {
        return false;
    }
    let mut writer = Writer {
        flow: Flow::of(program, &context.callees(program)),
        program,
        methods: FxHashMap::default(),
        pending: Vec::new(),
    };
    let mut changed = Vec::new();
    for &(func, label, index, result, operands) in sites.iter().rev() {
        let class = writer.flow.class(operands[0]);
        match writer.method(class, result) {
            Method::Operation(EQUAL) => continue,
            Method::Operation(op) => {
                writer.program.functions[func].blocks[label].statements[index] =
                    Statement::Let(result, op, atoms(&operands));
            }
            Method::Function(name) => {
                let span = writer.program.vars[result].span;
                let function = &mut writer.program.functions[func];
                function.blocks[label].statements.remove(index);
                insert_call(
                    function,
                    (label, index),
                    name,
                    atoms(&operands),
                    result,
                    span,
                );
            }
        }
        changed.push(func);
    }
    let functions = writer.finish();
    changed.dedup();
    (changed.iter()).for_each(|&func| program.functions[func].tidy());
    define_first(program, &functions);
    !changed.is_empty()
}

/// Where two variables are compared, with the result and the operands.
fn sites(program: &Program, functions: &[Func]) -> Vec<(Func, Label, usize, Var, [Var; 2])> {
    let mut sites = Vec::new();
    for &func in functions {
        for (label, block) in &program.functions[func].blocks {
            for (index, statement) in block.statements.iter().enumerate() {
                if let Statement::Let(result, EQUAL, args) = statement
                    && let [Atom::Var(a), Atom::Var(b)] = args[..]
                {
                    sites.push((func, label, index, *result, [a, b]));
                }
            }
        }
    }
    sites
}

fn define_first(program: &mut Program, functions: &[Func]) {
    let groups = components(program, &free_vars_among(program, functions), functions);
    let entry = &mut program.functions[program.main].blocks[Label::ENTRY];
    (entry.statements).splice(..0, groups.into_iter().map(Statement::Functions));
}

struct Writer<'a> {
    program: &'a mut Program,
    flow: Flow,
    methods: FxHashMap<Class, Method>,
    /// The functions that have only their names.
    pending: Vec<(Var, Type)>,
}

impl Writer<'_> {
    /// How to compare two values of a class. A new function stands where `user` does in the source.
    fn method(&mut self, class: Class, user: Var) -> Method {
        if let Some(&method) = self.methods.get(&class) {
            return method;
        }
        let method = match self.flow.structure(class) {
            Some(slots) if slots.is_empty() => Method::Operation(SAME),
            Some(slots) if let Some(ty) = self.type_of(&slots) => {
                let name = self.program.var_for(user, Rep::Pointer);
                self.pending.push((name, ty));
                Method::Function(name)
            }
            _ => Method::Operation(EQUAL),
        };
        self.methods.insert(class, method);
        method
    }

    fn type_of(&self, slots: &[(Slot, Class)]) -> Option<Type> {
        if let &[(Slot::Element, elements)] = slots {
            return Some(Type::Array(elements));
        }
        let (shapes, mut products) = (&self.program.shapes, Vec::<Product>::new());
        for &(slot, class) in slots {
            match (slot, products.last_mut()) {
                (Slot::Field(shape, _), Some(last)) if last.0 == shape => last.1.push(class),
                (Slot::Field(shape, _), _) => products.push((shape, vec![class])),
                _ => return None,
            }
        }
        // One that lacks a slot is only read, in code that never runs.
        products.retain(|(shape, fields)| fields.len() == shapes[*shape].fields.len());
        match (shapes[products.first()?.0].kind, &products[..]) {
            (_, [(Shape::FLOAT, _)]) => Some(Type::Box(Shape::FLOAT, SAME_FLOAT)),
            (_, [(Shape::BITS, _)]) => Some(Type::Box(Shape::BITS, SAME_BITS)),
            (ShapeKind::Record | ShapeKind::Ref, [_]) => products.pop().map(Type::Record),
            (ShapeKind::Constructor(family, _), _) => {
                let case = |product: Product| match shapes[product.0].kind {
                    ShapeKind::Constructor(own, index) if own == family => {
                        Some((index.into(), product))
                    }
                    _ => None,
                };
                let cases = products.into_iter().map(case).collect::<Option<_>>()?;
                Some(Type::Variant(family, cases))
            }
            _ => None,
        }
    }

    fn finish(mut self) -> Vec<Func> {
        let mut functions = Vec::new();
        while let Some((name, ty)) = self.pending.pop() {
            let params = [(); 2].map(|()| self.program.var_for(name, Rep::Any));
            let mut builder = Builder::new(name, &params, &[Rep::Int]);
            self.body(&mut builder, ty, params.map(Atom::Var));
            functions.push(builder.finish(self.program));
        }
        functions
    }

    fn body(&mut self, builder: &mut Builder, ty: Type, operands: [Atom; 2]) {
        let same = builder.emit(self.program, SAME, &operands);
        for operand in operands {
            let is_object = builder.emit(self.program, Op::IsObject, &[operand]);
            builder.return_unless(is_object, same);
        }
        match ty {
            Type::Box(shape, comparison) => {
                let contents = self.both(builder, Op::Field(shape, 0), operands);
                let same = builder.emit(self.program, comparison, &contents);
                builder.end(Exit::Return([same][..].into()));
            }
            Type::Array(elements) => self.arrays(builder, elements, operands),
            Type::Record(product) => self.fields(builder, product, operands),
            Type::Variant(family, products) => {
                let on = self.agree(builder, Op::Tag(family), operands);
                let cases = products.iter().map(|case| (case.0, builder.block(&[])));
                let cases: Vec<_> = cases.collect();
                builder.end(Exit::Switch(Switch {
                    on,
                    cases: cases.clone(),
                    default: None,
                }));
                for ((_, product), (_, label)) in products.into_iter().zip(cases) {
                    builder.current = label;
                    self.fields(builder, product, operands);
                }
            }
        }
    }

    /// The last comparison is a tail call once this is simplified, so a list takes no stack.
    fn fields(&mut self, builder: &mut Builder, (shape, classes): Product, operands: [Atom; 2]) {
        let mut answer = TRUE;
        for (index, class) in (0..).zip(classes) {
            self.go_on_if_equal(builder, answer);
            let fields = self.both(builder, Op::Field(shape, index), operands);
            answer = self.compare(builder, class, fields);
        }
        builder.end(Exit::Return([answer][..].into()));
    }

    fn arrays(&mut self, builder: &mut Builder, class: Class, arrays: [Atom; 2]) {
        let length = self.agree(builder, Op::Length(Element::Word), arrays);
        let index = builder.var(self.program, Rep::Int);
        let (head, index) = (builder.repeat(&[index], &[Atom::Int(0)]), index.into());
        let more = builder.emit(
            self.program,
            Op::Compare(Comparison::Less),
            &[index, length],
        );
        builder.return_unless(more, TRUE);
        let get = |array| builder.emit(self.program, Op::Get(Element::Word), &[array, index]);
        let elements = arrays.map(get);
        let answer = self.compare(builder, class, elements);
        self.go_on_if_equal(builder, answer);
        let next = builder.emit(
            self.program,
            Op::Int(Arithmetic::Add),
            &[index, Atom::Int(1)],
        );
        builder.end(Exit::Jump(head, [next][..].into()));
    }

    fn compare(&mut self, builder: &mut Builder, class: Class, operands: [Atom; 2]) -> Atom {
        match self.method(class, operands[0].var().expect("it was just read")) {
            Method::Operation(op) => builder.emit(self.program, op, &operands),
            Method::Function(name) => builder.call(self.program, name, operands.into(), Rep::Int),
        }
    }

    fn go_on_if_equal(&mut self, builder: &mut Builder, answer: Atom) {
        let is_equal = builder.emit(self.program, SAME, &[answer, TRUE]);
        builder.return_unless(is_equal, answer);
    }

    /// Goes on only if an operation gives the same integer for both, and returns that.
    fn agree(&mut self, builder: &mut Builder, op: Op, operands: [Atom; 2]) -> Atom {
        let results = self.both(builder, op, operands);
        let same = builder.emit(self.program, SAME, &results);
        builder.return_unless(same, FALSE);
        results[0]
    }

    fn both(&mut self, builder: &mut Builder, op: Op, operands: [Atom; 2]) -> [Atom; 2] {
        operands.map(|operand| builder.emit(self.program, op, &[operand]))
    }
}
