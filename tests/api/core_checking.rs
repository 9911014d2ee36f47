//! Parsing, checking and printing in `sheer::core`.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use sheer::core::{
    Arm, BuiltinTag, Checked, ConstructorLayout, Data, FamilyLayout, Form, Kind, Literal, Nesting,
    Pattern, Primitive, Program, Purity, Quoted, RecordLayout, Term, Type, Typing, check,
    is_beyond_limits, parse, print, print_body,
};
use sheer::source::{Diagnostic, File, Name, Sources, Span};

fn the_checked<'a>() {
    implements! { Checked: Clone + Debug + Send + Sync }
    let _: fn(&'a Checked) -> &'a Program = Checked::program;
    let _: fn(&'a Checked, Term) -> &'a RecordLayout = Checked::record;
    let _: fn(&'a Checked, Term) -> &'a FamilyLayout = Checked::family;
    let _: fn(&Checked, Term) -> usize = Checked::index;
    let _: fn(&Checked, Term) -> usize = Checked::field_index;
    let _: fn(&Checked, &Arm) -> usize = Checked::arm_index;
    let _: fn(&Checked) -> bool = Checked::may_nest_suspensions;
    fn terms_of(this: &Checked) -> impl Iterator<Item = Term> {
        Checked::terms(this)
    }
}

fn the_constructor_layout() {
    implements! { ConstructorLayout: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _ = |label: Name, arity: usize| ConstructorLayout { label, arity };
}

fn the_family_layout() {
    implements! { FamilyLayout: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _ = |constructors: Vec<ConstructorLayout>| FamilyLayout { constructors };
}

fn the_form() {
    implements! { Form: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    variants! { Form: Apply If Jump Pack Open Delay Force }
    let _: fn(Literal) -> Form = Form::Literal;
    let _: fn(Primitive) -> Form = Form::Primitive;
    let _: fn(BuiltinTag) -> Form = Form::Tag;
    let _: fn(Data, Name) -> Form = Form::Constructor;
    let _: fn(Name) -> Form = Form::Inject;
    let _: fn(Purity) -> Form = Form::Fun;
    let _: fn(Kind) -> Form = Form::TypeFun;
    let _: fn(Arc<[Name]>) -> Form = Form::Record;
    let _: fn(Name) -> Form = Form::Select;
    let _: fn(Arc<[Kind]>) -> Form = Form::Unpack;
    let _: fn(u32) -> Form = Form::LetRec;
    let _: fn(Arc<[Pattern]>) -> Form = Form::Match;
    let _: fn(Arc<[Literal]>) -> Form = Form::Switch;
    let _: fn(Arc<[Kind]>, u32) -> Form = Form::Join;
}

fn the_nesting() {
    implements! { Nesting: Clone + Copy + Debug + Default + Send + Sync }
    let _: fn(&mut Nesting, Span) -> Result<(), Diagnostic> = Nesting::enter;
    let _: fn(&mut Nesting) = Nesting::leave;
}

fn the_pattern() {
    implements! { Pattern: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _ = |label: Name, hidden: Arc<[Kind]>, fields: u32| Pattern {
        label,
        hidden,
        fields,
    };
}

fn the_quoted() {
    implements! { Quoted: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
}

fn the_record_layout() {
    implements! { RecordLayout: Clone + Debug + Eq + Hash + PartialEq + Send + Sync }
    let _ = |labels: Vec<Name>| RecordLayout { labels };
}

fn the_typing() {
    implements! { Typing: Clone + Debug + Default + Send + Sync }
    let _: fn(&mut Program) -> Result<Typing, Diagnostic> = Typing::of;
    let _: fn(&Typing, Term) -> Type = Typing::type_of;
    let _: fn(&Typing, Term) -> bool = Typing::is_pure;
    let _: fn(&Typing, Term) -> bool = Typing::is_projected;
}

fn free_items() {
    let _: fn(Program) -> Result<Checked, Diagnostic> = check;
    let _: fn(&Diagnostic) -> bool = is_beyond_limits;
    let _: fn(&Sources, &[File]) -> Result<Program, Diagnostic> = parse;
    let _: fn(&Program) -> String = print;
    let _: fn(&Program) -> String = print_body;
}
