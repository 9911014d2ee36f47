//! The terms and programs of `sheer::core`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::ReservedValue;
use sheer::core::{
    Arm, Binding, BuiltinTag, Coercion, CoercionKind, Constructor, Data, DataDefinition, Evidence,
    Family, Foreign, INT_MAX, INT_MIN, Join, JoinPoint, Kind, Literal, Part, Primitive, Program,
    Purity, Quoted, Term, TermKind, Type, TypeVar, Types, Var,
};
use sheer::source::{Name, Names, Span};

fn the_arm() {
    implements! { Arm: Clone + Debug + Send + Sync }
    let _ = |label: Name,
             hidden: Vec<TypeVar>,
             evidence: Vec<Evidence>,
             fields: Vec<Var>,
             body: Term,
             span: Span| Arm {
        label,
        hidden,
        evidence,
        fields,
        body,
        span,
    };
}

fn the_binding() {
    implements! { Binding: Clone + Copy + Debug + Send + Sync }
    let _ = |var: Var, ty: Type, value: Term| Binding { var, ty, value };
}

fn the_coercion() {
    implements! {
        Coercion: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Coercion = Coercion::from_u32;
    let _: fn(Coercion) -> u32 = Coercion::as_u32;
    let _: fn(Coercion) -> u32 = Coercion::as_bits;
    let _: fn(u32) -> Coercion = Coercion::from_bits;
    implements! { Program: Index<Coercion, Output = CoercionKind> }
}

fn the_coercion_kind() {
    implements! { CoercionKind: Clone + Debug + Send + Sync }
    let _: fn(Evidence) -> CoercionKind = CoercionKind::Evidence;
    let _: fn(Type) -> CoercionKind = CoercionKind::Reflexive;
    let _: fn(Coercion) -> CoercionKind = CoercionKind::Symmetric;
    let _: fn(Coercion, Coercion) -> CoercionKind = CoercionKind::Transitive;
    let _: fn(Coercion, Vec<Coercion>) -> CoercionKind = CoercionKind::Apply;
    let _: fn(Coercion, u32) -> CoercionKind = CoercionKind::Argument;
    let _: fn(Coercion, Name) -> CoercionKind = CoercionKind::Field;
    let _: fn(Coercion, Type) -> CoercionKind = CoercionKind::Instantiate;
    fn for_each_part_of(this: &mut CoercionKind, visit: impl FnMut(Part)) {
        CoercionKind::for_each_part(this, visit)
    }
}

fn the_constructor() {
    implements! { Constructor: Clone + Debug + Send + Sync }
    let _ = |label: Name,
             hidden: Vec<TypeVar>,
             equalities: Vec<(Type, Type)>,
             fields: Vec<Type>| Constructor {
        label,
        hidden,
        equalities,
        fields,
    };
    let _: fn(Name, Vec<Type>) -> Constructor = Constructor::plain;
}

fn the_data() {
    implements! {
        Data: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Data = Data::from_u32;
    let _: fn(Data) -> u32 = Data::as_u32;
    let _: fn(Data) -> u32 = Data::as_bits;
    let _: fn(u32) -> Data = Data::from_bits;
    implements! { Program: Index<Data, Output = DataDefinition> }
}

fn the_data_definition() {
    implements! { DataDefinition: Clone + Debug + Send + Sync }
    let _ = |name: Name,
             params: Vec<TypeVar>,
             constructors: Vec<Constructor>,
             representation: Option<Type>,
             span: Span| DataDefinition {
        name,
        params,
        constructors,
        representation,
        span,
    };
}

fn the_evidence() {
    implements! {
        Evidence: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Evidence = Evidence::from_u32;
    let _: fn(Evidence) -> u32 = Evidence::as_u32;
    let _: fn(Evidence) -> u32 = Evidence::as_bits;
    let _: fn(u32) -> Evidence = Evidence::from_bits;
}

fn the_family() {
    implements! { Family: Clone + Copy + Debug + Eq + PartialEq + Send + Sync }
    let _: fn(Data) -> Family = Family::Data;
    let _: fn(Type) -> Family = Family::Variant;
}

fn the_join() {
    implements! { Join: Clone + Debug + Send + Sync }
    let _ = |point: JoinPoint,
             type_params: Vec<TypeVar>,
             params: Vec<(Var, Type)>,
             result: Type,
             body: Term| Join {
        point,
        type_params,
        params,
        result,
        body,
    };
}

fn the_join_point() {
    implements! {
        JoinPoint: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> JoinPoint = JoinPoint::from_u32;
    let _: fn(JoinPoint) -> u32 = JoinPoint::as_u32;
    let _: fn(JoinPoint) -> u32 = JoinPoint::as_bits;
    let _: fn(u32) -> JoinPoint = JoinPoint::from_bits;
}

fn the_literal() {
    implements! { Literal: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _: fn(i64) -> Literal = Literal::Int;
    let _: fn(u64) -> Literal = Literal::Float;
    let _: fn(bool) -> Literal = Literal::Bool;
    let _: fn(u8) -> Literal = Literal::Char;
    let _: fn(Arc<[u8]>) -> Literal = Literal::Text;
}

fn the_part<'a>() {
    implements! { Part<'static>: Debug + Send + Sync }
    let _: fn(&'a mut Var) -> Part<'a> = Part::BindsVar;
    let _: fn(&'a mut TypeVar) -> Part<'a> = Part::BindsTypeVar;
    let _: fn(&'a mut Evidence) -> Part<'a> = Part::BindsEvidence;
    let _: fn(&'a mut JoinPoint) -> Part<'a> = Part::BindsJoinPoint;
    let _: fn(&'a mut TypeVar) -> Part<'a> = Part::Defines;
    let _: fn(&'a mut JoinPoint) -> Part<'a> = Part::Target;
    let _: fn(&'a mut Type) -> Part<'a> = Part::Type;
    let _: fn(&'a mut Coercion) -> Part<'a> = Part::Coercion;
    let _: fn(&'a mut Term) -> Part<'a> = Part::Term;
}

fn the_program<'a>() {
    implements! {
        Program: Clone + Debug + Default + Index<Coercion, Output = CoercionKind> +
            Index<Data, Output = DataDefinition> + Index<Term, Output = TermKind> + Send + Sync
    }
    let _: fn(Program) -> Names = |it| it.names;
    let _: fn(Program) -> Types = |it| it.types;
    let _: fn(Program) -> Term = |it| it.body;
    let _: fn(&mut Program, Var, Span) -> Term = Program::var;
    let _: fn(&mut Program, Span) -> Term = Program::unit;
    let _: fn(&mut Program, i64, Span) -> Term = Program::int;
    let _: fn(&mut Program, &[u8], Span) -> Term = Program::text;
    let _: fn(&mut Program, Purity, Var, Type, Term, Span) -> Term = Program::fun;
    let _: fn(&mut Program, Term, &[Term], Span) -> Term = Program::apply;
    let _: fn(&mut Program, Primitive, &[Type], &[Term], Span) -> Term = Program::call;
    let _: fn(&mut Program, Term, Name, Span) -> Term = Program::select;
    let _: fn(&mut Program, Var, Term, Term, Span) -> Term = Program::let_in;
    let _: fn(&mut Program, &[TypeVar], Term, Span) -> Term = Program::type_fun;
    let _: fn(&mut Program, Term, &[Type], Span) -> Term = Program::type_apply;
    let _: fn(&mut Program, &[Type], Term, Type, Span) -> Term = Program::pack;
    let _: fn(&mut Program, &[TypeVar], Var, Term, Term, Span) -> Term = Program::unpack;
    let _: fn(&mut Program, &[TypeVar], Term, Span) -> Term = Program::new_in;
    let _: fn(&mut Program, Term, Coercion, Span) -> Term = Program::cast;
    let _: fn(&mut Program, Type, &[(TypeVar, Coercion)], Span) -> Coercion = Program::lift;
    let _: fn(&Program, Type) -> String = Program::show_type;
    let _: fn(&Program, [Type; 2]) -> [String; 2] = Program::show_types;
    let _: fn(&Program, Kind) -> String = Program::show_kind;
    let _: fn() -> Program = Program::new;
    let _: fn(&mut Program, TermKind, Span) -> Term = Program::term;
    let _: fn(&mut Program, Term, TermKind) = Program::replace;
    let _: fn(&mut Program, CoercionKind, Span) -> Coercion = Program::coercion;
    let _: fn(&mut Program, &str) -> Var = Program::fresh_var;
    let _: fn(&mut Program, &str, Kind) -> TypeVar = Program::fresh_type_var;
    let _: fn(&mut Program, &str) -> Evidence = Program::fresh_evidence;
    let _: fn(&mut Program, &str) -> JoinPoint = Program::fresh_join_point;
    let _: fn(&mut Program, &str, Vec<TypeVar>, Span) -> Data = Program::declare_data;
    let _: fn(&mut Program, Data, Vec<Constructor>) = Program::define_data;
    let _: fn(&mut Program, Data, Type) = Program::define_newtype;
    let _: fn(&Program, Term) -> Span = Program::span;
    let _: fn(&'a Program, Var) -> &'a str = Program::var_name;
    let _: fn(&'a Program, TypeVar) -> &'a str = Program::type_var_name;
    let _: fn(&'a Program, Evidence) -> &'a str = Program::evidence_name;
    let _: fn(&'a Program, JoinPoint) -> &'a str = Program::join_point_name;
    let _: fn(&Program, Term) -> Term = Program::skip_erased;
    let _: fn(&mut Program, Term) -> Result<Quoted, Term> = Program::quote;
    fn data_types_of<'a>(this: &'a Program) -> impl Iterator<Item = (Data, &'a DataDefinition)> {
        Program::data_types(this)
    }
}

fn the_term() {
    implements! {
        Term: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Term = Term::from_u32;
    let _: fn(Term) -> u32 = Term::as_u32;
    let _: fn(Term) -> u32 = Term::as_bits;
    let _: fn(u32) -> Term = Term::from_bits;
    implements! { Program: Index<Term, Output = TermKind> }
}

fn the_term_kind() {
    implements! { TermKind: Clone + Debug + Send + Sync }
    let _: fn(Var) -> TermKind = TermKind::Var;
    let _: fn(Literal) -> TermKind = TermKind::Literal;
    let _: fn(Primitive) -> TermKind = TermKind::Primitive;
    let _: fn(Arc<Foreign>) -> TermKind = TermKind::Foreign;
    let _: fn(BuiltinTag) -> TermKind = TermKind::Tag;
    let _ = |family: Family, label: Name, types: Vec<Type>, evidence: Vec<Coercion>| {
        TermKind::Constructor {
            family,
            label,
            types,
            evidence,
        }
    };
    let _ = |purity: Purity, param: Var, ty: Type, body: Term| TermKind::Fun {
        purity,
        param,
        ty,
        body,
    };
    let _ = |function: Term, argument: Term| TermKind::Apply { function, argument };
    let _: fn(Vec<(Name, Term)>) -> TermKind = TermKind::Record;
    let _ = |record: Term, label: Name| TermKind::Select { record, label };
    let _ = |var: Var, value: Term, body: Term| TermKind::Let { var, value, body };
    let _ = |bindings: Vec<Binding>, body: Term| TermKind::LetRec { bindings, body };
    let _ = |condition: Term, yes: Term, no: Term| TermKind::If { condition, yes, no };
    let _ = |scrutinee: Term, arms: Vec<Arm>, default: Option<Term>| TermKind::Match {
        scrutinee,
        arms,
        default,
    };
    let _ = |scrutinee: Term, cases: Vec<(Literal, Term)>, default: Term| TermKind::Switch {
        scrutinee,
        cases,
        default,
    };
    let _ = |definition: Box<Join>, scope: Term| TermKind::Join { definition, scope };
    let _ = |point: JoinPoint, types: Vec<Type>, arguments: Vec<Term>| TermKind::Jump {
        point,
        types,
        arguments,
    };
    let _ = |body: Term, exception: Var, handler: Term| TermKind::Try {
        body,
        exception,
        handler,
    };
    let _ = |exception: Term, tag: Term, payload: Var, yes: Term, no: Term| TermKind::IfTag {
        exception,
        tag,
        payload,
        yes,
        no,
    };
    let _: fn(Term) -> TermKind = TermKind::Delay;
    let _: fn(Term) -> TermKind = TermKind::Force;
    let _ = |vars: Vec<TypeVar>, var: Var, package: Term, body: Term| TermKind::Unpack {
        vars,
        var,
        package,
        body,
    };
    let _ = |vars: Vec<TypeVar>, body: Term| TermKind::TypeFun { vars, body };
    let _ = |function: Term, arguments: Vec<Type>| TermKind::TypeApply {
        function,
        arguments,
    };
    let _ = |witnesses: Vec<Type>, value: Term, ty: Type| TermKind::Pack {
        witnesses,
        value,
        ty,
    };
    let _ = |vars: Vec<TypeVar>, body: Term| TermKind::New { vars, body };
    let _ = |vars: Vec<TypeVar>, body: Term| TermKind::Exists { vars, body };
    let _ = |vars: Vec<TypeVar>, package: Term| TermKind::Open { vars, package };
    let _ = |external: TypeVar, internal: TypeVar, ty: Type, body: Term| TermKind::Witness {
        external,
        internal,
        ty,
        body,
    };
    let _ = |evidence: Evidence, var: TypeVar, ty: Type, body: Term| TermKind::Axiom {
        evidence,
        var,
        ty,
        body,
    };
    let _: fn(Term) -> TermKind = TermKind::StrongOpen;
    let _ = |value: Term, coercion: Coercion| TermKind::Cast { value, coercion };
    let _ = |value: Term, ty: Type| TermKind::Annotate { value, ty };
    let _ = |value: Term, ty: Type| TermKind::Roll { value, ty };
    let _: fn(Term) -> TermKind = TermKind::Unroll;
    let _ = |value: Term, ty: Type| TermKind::Weaken { value, ty };
    let _: fn(&TermKind) -> Option<Term> = TermKind::erased;
    fn for_each_child_of(this: &TermKind, visit: impl FnMut(Term)) {
        TermKind::for_each_child(this, visit)
    }
    fn for_each_part_of(this: &mut TermKind, visit: impl FnMut(Part)) {
        TermKind::for_each_part(this, visit)
    }
}

fn the_var() {
    implements! {
        Var: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Var = Var::from_u32;
    let _: fn(Var) -> u32 = Var::as_u32;
    let _: fn(Var) -> u32 = Var::as_bits;
    let _: fn(u32) -> Var = Var::from_bits;
}

fn free_items() {
    let _: i64 = INT_MAX;
    let _: i64 = INT_MIN;
}
