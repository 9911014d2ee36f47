//! Pipelines of lazy lists, for fusion. Each stage is a recursive function of its own. Its random
//! parts can see the lists too, and so sometimes share one.

use super::Generator;
use super::types::{Purity, Type};

fn lazy(ty: &Type) -> Type {
    Type::of("Lazy", ty)
}

fn stream(element: &Type) -> Type {
    Type::of("Stream", element)
}

impl Generator<'_> {
    /// Binds what a fold makes of a pipeline.
    pub(super) fn pipeline(&mut self) -> String {
        let (element, result) = (self.element_type(), self.value_type(0));
        let (list, start) = (self.suspended_stream(&element, 3), self.term(&result));
        let params = [lazy(&stream(&element)), result.clone()];
        let purity = self.pick(&[Purity::Pure, self.purity]);
        let fold = self.recursion(purity, &params, &result, |this, again, names| {
            this.walk(&names[0], &element, &names[1], |this, head, rest| {
                let seen = match purity {
                    Purity::Pure => String::new(),
                    Purity::Impure => this.statement(Self::observation),
                };
                let next = match result == element && this.rng.bool() {
                    true => format!("(force {head})"),
                    false => this.part(&result),
                };
                match this.rng.u8(..4) {
                    0 => format!(
                        "{seen}let {} = {again} {rest} {next} in {}",
                        this.bind(&result),
                        this.part(&result)
                    ),
                    1 => format!(
                        "{seen}if {} then {next} else {again} {rest} {next}",
                        this.part(&Type::Bool)
                    ),
                    _ => format!("{seen}{again} {rest} {next}"),
                }
            })
        });
        format!("let {} = {fold} {list} {start} in ", self.bind(&result))
    }

    fn element_type(&mut self) -> Type {
        match self.rng.bool() {
            true => Type::Int,
            false => self.value_type(0),
        }
    }

    /// A term of the type `Lazy (Stream element)`, with at most so many stages.
    fn suspended_stream(&mut self, element: &Type, stages: u32) -> String {
        self.scoped(|this| {
            this.purity = Purity::Pure;
            this.node(|this, is_pruned| match this.rng.u8(..12) {
                _ if is_pruned => format!("(delay End [{element}])"),
                0 => this.part(&lazy(&stream(element))),
                _ if stages == 0 => format!("(delay {})", this.source(element)),
                _ => format!("(delay {})", this.stage(element, stages - 1)),
            })
        })
    }

    fn source(&mut self, element: &Type) -> String {
        let end = format!("End [{element}]");
        if self.one_in(4) {
            let (test, last) = (self.part(&Type::Bool), self.cell(element, &end));
            return format!("(if {test} then {last} else {end})");
        }
        if *element == Type::Int && self.one_in(3) {
            return self.lazy_counter();
        }
        let count = self.recursion(
            Purity::Pure,
            &[Type::Int],
            &stream(element),
            |this, again, n| {
                let more = this.cell(element, &format!("{again} (#sub {} 1)", n[0]));
                format!("if #le {} 0 then {end} else {more}", n[0])
            },
        );
        format!("{count} {}", self.pick(&["zero", "3", "(#add zero 4)"]))
    }

    /// Numbers that are each suspended in terms of the last, and so are cheap if the first is a value.
    fn lazy_counter(&mut self) -> String {
        let (params, result) = ([Type::Int, lazy(&Type::Int)], stream(&Type::Int));
        let count = self.recursion(Purity::Pure, &params, &result, |_, again, names| {
            let (count, number) = (&names[0], &names[1]);
            let rest = format!("{again} (#sub {count} 1) (delay #add (force {number}) {count})");
            format!("if #le {count} 0 then End [Int] else More [Int] {number} (delay {rest})")
        });
        let first = match self.rng.bool() {
            true => "(delay zero)".into(),
            false => self.part(&lazy(&Type::Int)),
        };
        format!("{count} (#add zero 4) {first}")
    }

    /// A `map`, `filter`, `take`, `++`, `concatMap` or `zipWith`, and what it is applied to.
    fn stage(&mut self, element: &Type, stages: u32) -> String {
        let (kind, end) = (self.rng.u8(..7), format!("End [{element}]"));
        let from = match kind {
            0..3 => element.clone(),
            _ => self.element_type(),
        };
        let list = self.suspended_stream(&from, stages);
        let (ty, extra) = match kind {
            2 | 3 => (
                lazy(&stream(element)),
                self.suspended_stream(element, stages),
            ),
            _ => (Type::Int, "(#add zero 3)".into()),
        };
        let params = [lazy(&stream(&from)), ty];
        let function = self.recursion(
            Purity::Pure,
            &params,
            &stream(element),
            |this, again, names| {
                let (list, extra) = (&names[0], &names[1]);
                let last = if kind == 2 {
                    format!("force {extra}")
                } else {
                    end.clone()
                };
                let walk = this.walk(list, &from, &last, |this, head, rest| {
                    let next = format!("{again} {rest} {extra}");
                    let keep = |rest: &str| format!("More [{element}] {head} (delay {rest})");
                    match kind {
                        0 => format!(
                            "if {} then {} else {next}",
                            this.part(&Type::Bool),
                            keep(&next)
                        ),
                        1 => keep(&format!("{again} {rest} (#sub {extra} 1)")),
                        2 => keep(&next),
                        3 => this.walk(extra, element, &end, |this, _, other| {
                            this.cell(element, &format!("{again} {rest} {other}"))
                        }),
                        4 => this.cell(element, &next),
                        _ => {
                            let inner = this.suspended_stream(element, stages.min(1));
                            format!("{} {inner} (delay {next})", this.append(element))
                        }
                    }
                });
                match kind {
                    1 => format!("if #le {extra} 0 then {end} else {walk}"),
                    _ => walk,
                }
            },
        );
        format!("{function} {list} {extra}")
    }

    fn append(&mut self, element: &Type) -> String {
        let params = [(); 2].map(|()| lazy(&stream(element)));
        self.recursion(
            Purity::Pure,
            &params,
            &stream(element),
            |this, again, lists| {
                let last = format!("force {}", lists[1]);
                this.walk(&lists[0], element, &last, |_, head, rest| {
                    format!(
                        "More [{element}] {head} (delay {again} {rest} {})",
                        lists[1]
                    )
                })
            },
        )
    }

    fn cell(&mut self, element: &Type, rest: &str) -> String {
        let head = self.part(&lazy(element));
        format!("More [{element}] {head} (delay {rest})")
    }

    /// A match on a suspended list. Its rest is seldom in scope for random terms.
    fn walk(
        &mut self,
        list: &str,
        element: &Type,
        at_end: &str,
        more: impl FnOnce(&mut Self, &str, &str) -> String,
    ) -> String {
        self.scoped(|this| {
            let rest = match this.one_in(8) {
                true => this.bind(&lazy(&stream(element))),
                false => this.fresh("rest"),
            };
            let head = this.bind(&lazy(element));
            let more = more(this, &head, &rest);
            format!("match force {list} with | End => {at_end} | More {head} {rest} => {more} end")
        })
    }

    /// A recursive function. `body` is given its name and those of its parameters.
    fn recursion(
        &mut self,
        purity: Purity,
        params: &[Type],
        result: &Type,
        body: impl FnOnce(&mut Self, &str, &[String]) -> String,
    ) -> String {
        let (name, ty) = (self.fresh("f"), Type::function(purity, params, result));
        let value = self.lambda(purity, params, |this, names| body(this, &name, names));
        format!("(let rec {name} : {ty} = {value} in {name})")
    }
}
