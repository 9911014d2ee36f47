//! The types of `sheer::core`, and their table.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::ReservedValue;
use sheer::core::{
    Builtin, Case, Constructor, Data, Form, Kind, Payload, Primitive, Purity, Quoted, Scope, Type,
    TypeNode, TypeVar, Types, Var,
};
use sheer::source::Name;

fn the_builtin() {
    implements! { Builtin: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
    variants! { Builtin: Int Float Bool Char Text Bytes Exn Ref Array Lazy Tag }
    let _: [Builtin; 11] = Builtin::ALL;
    let _: fn(Builtin) -> &'static str = Builtin::name;
}

fn the_case() {
    implements! { Case: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _: fn(Case) -> Name = |it| it.label;
    let _: fn(Case) -> Arc<[Kind]> = |it| it.hidden;
    let _: fn(Case) -> usize = |it| it.equalities;
    let _: fn(&Case) -> usize = Case::arity;
}

fn the_kind() {
    implements! {
        Kind: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Kind = Kind::from_u32;
    let _: fn(Kind) -> u32 = Kind::as_u32;
    let _: fn(Kind) -> u32 = Kind::as_bits;
    let _: fn(u32) -> Kind = Kind::from_bits;
    let _: Kind = Kind::TYPE;
}

fn the_payload() {
    implements! { Payload: Clone + Debug + Send + Sync }
    let _ = |equalities: Vec<(Type, Type)>, fields: Vec<Type>| Payload { equalities, fields };
}

fn the_purity() {
    implements! {
        Purity: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + Send + Sync
    }
    variants! { Purity: Pure Impure }
}

fn the_scope() {
    implements! { Scope: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
}

fn the_type() {
    implements! {
        Type: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Type = Type::from_u32;
    let _: fn(Type) -> u32 = Type::as_u32;
    let _: fn(Type) -> u32 = Type::as_bits;
    let _: fn(u32) -> Type = Type::from_bits;
    let _: Type = Type::INT;
    let _: Type = Type::FLOAT;
    let _: Type = Type::BOOL;
    let _: Type = Type::CHAR;
    let _: Type = Type::TEXT;
    let _: Type = Type::BYTES;
    let _: Type = Type::EXN;
    let _: Type = Type::REF;
    let _: Type = Type::ARRAY;
    let _: Type = Type::LAZY;
    let _: Type = Type::TAG;
    let _: Type = Type::UNIT;
    let _: fn(Builtin) -> Type = Type::builtin;
    let _: Type = const { Type::builtin(Builtin::Int) };
    implements! { Types: Index<Type, Output = TypeNode> }
}

fn the_type_node() {
    implements! { TypeNode: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _: fn(TypeVar) -> TypeNode = TypeNode::Var;
    let _: fn(Builtin) -> TypeNode = TypeNode::Builtin;
    let _: fn(Data) -> TypeNode = TypeNode::Data;
    let _: fn(Type, Type) -> TypeNode = TypeNode::Apply;
    let _: fn(Purity, Type, Type) -> TypeNode = TypeNode::Arrow;
    let _: fn(Arc<[(Name, Type)]>) -> TypeNode = TypeNode::Record;
    let _: fn(Arc<[Case]>) -> TypeNode = TypeNode::Variant;
    let _: fn(Kind, Scope) -> TypeNode = TypeNode::Lambda;
    let _: fn(Kind, Scope) -> TypeNode = TypeNode::Forall;
    let _: fn(Kind, Scope) -> TypeNode = TypeNode::Exists;
    let _: fn(Kind, Scope) -> TypeNode = TypeNode::Rec;
    let _: fn(Purity, Type, Scope) -> TypeNode = TypeNode::DependentArrow;
    let _: fn(Scope) -> TypeNode = TypeNode::DependentRecord;
    let _: fn(Kind, Quoted) -> TypeNode = TypeNode::Projection;
    let _: fn(u32, Kind) -> TypeNode = TypeNode::Bound;
    let _: fn(Var) -> TypeNode = TypeNode::Value;
    let _: fn(Form, Arc<[Type]>) -> TypeNode = TypeNode::Quoted;
}

fn the_type_var() {
    implements! {
        TypeVar: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> TypeVar = TypeVar::from_u32;
    let _: fn(TypeVar) -> u32 = TypeVar::as_u32;
    let _: fn(TypeVar) -> u32 = TypeVar::as_bits;
    let _: fn(u32) -> TypeVar = TypeVar::from_bits;
}

fn the_types<'a>() {
    implements! { Types: Clone + Debug + Index<Type, Output = TypeNode> + Send + Sync }
    let _: fn(&mut Types, TypeVar) -> Type = Types::var;
    let _: fn(&mut Types, &[TypeVar]) -> Vec<Type> = Types::vars;
    let _: fn(&mut Types, Data) -> Type = Types::data;
    let _: fn(&mut Types, Purity, Type, Type) -> Type = Types::arrow;
    let _: fn(&mut Types, &[Type], Type) -> Type = Types::function;
    let _: fn(&mut Types, &[Constructor]) -> Type = Types::variant;
    let _: fn(&mut Types, &[TypeVar], Type) -> Type = Types::lambda;
    let _: fn(&mut Types, &[TypeVar], Type) -> Type = Types::forall;
    let _: fn(&mut Types, &[TypeVar], Type) -> Type = Types::exists;
    let _: fn(&mut Types, TypeVar, Type) -> Type = Types::rec;
    let _: fn(&mut Types, Purity, Var, Type, Type) -> Type = Types::dependent_arrow;
    let _: fn(&mut Types, Var, Type) -> Type = Types::dependent_record;
    let _: fn(&mut Types, Kind, Quoted) -> Type = Types::projection;
    let _: fn(&mut Types, Var) -> Quoted = Types::value;
    let _: fn(&mut Types, Primitive) -> Type = Types::primitive;
    let _: fn(&Types, Type) -> (Type, Vec<Type>) = Types::spine;
    let _: fn(&Types, Type, Name) -> Option<Type> = Types::field;
    let _: fn(&'a Types, Type, Name) -> Option<&'a Case> = Types::case_of;
    let _: fn(&mut Types, &Case, &[Type]) -> Option<Payload> = Types::payload;
    let _: fn(&mut Types, Type, &[Type]) -> Option<Type> = Types::instantiate;
    let _: fn(&mut Types, Type) -> Option<Type> = Types::unfold;
    let _: fn(&Types, Type) -> Vec<TypeVar> = Types::free_vars;
    let _: fn(&Types, Type) -> Vec<Var> = Types::free_values;
    let _: fn(&Types, Type, TypeVar) -> bool = Types::mentions;
    let _: fn(&mut Types, Type, &[Type]) -> Type = Types::apply;
    let _: fn(&mut Types, Type, &[(TypeVar, Type)]) -> Type = Types::substitute;
    let _: fn(&mut Types, Type, Var, Quoted) -> Type = Types::substitute_term;
    let _: fn(&mut Types, Type, Quoted, Quoted) -> Type = Types::replace_term;
    let _: fn(&mut Types, Scope, Quoted) -> Type = Types::instantiate_term;
    let _: fn(&Types) -> usize = Types::node_count;
    let _: fn(&mut Types, Kind, Kind) -> Kind = Types::kind_arrow;
    let _: fn(&Types, Kind) -> Option<(Kind, Kind)> = Types::split_kind;
    let _: fn(&Types, Type) -> Option<Kind> = Types::kind_of;
    let _: fn(&mut Types, Name, Kind) -> TypeVar = Types::fresh_var;
    let _: fn(&Types, TypeVar) -> Name = Types::var_name;
    let _: fn(&Types, TypeVar) -> Kind = Types::var_kind;
    fn record_of(this: &mut Types, fields: impl IntoIterator<Item = (Name, Type)>) -> Type {
        Types::record(this, fields)
    }
}
