//! Views for programs written against release 0.1.0, whose enums have no room for format 2.
//!
//! No verdict depends on this file: nothing else in the checker may read a deprecated item.
#![allow(deprecated)]

use crate::record::{Field, Kind, Node, Record};
use crate::rules::Chain;
use crate::sequent::{Inference, Signed};
use crate::syntax::{Equations, Formula, FormulaKind, Name, Program, ProgramForm, Term, Witness};
use crate::{Budget, Reason};

/// Where a program keeps its view. It is made with the node, so that a node never changes.
pub(crate) type View = Option<Box<ProgramKind>>;

pub(crate) fn view(form: &ProgramForm) -> View {
    Some(Box::new(form.into()))
}

/// Declares a released enum, its conversion to today's, and the way back.
macro_rules! view {
    (
        $(#[$attribute:meta])* $old:ident of $new:path, else $stand_in:expr;
        $($tuple:ident($($item:ident: $item_type:ty),*),)*;
        $($record:ident{$($field:ident: $field_type:ty),*},)*
    ) => {
        $(#[$attribute])*
        pub enum $old {
            $($tuple($($item_type),*),)*
            $($record{$($field: $field_type),*},)*
        }

        impl From<$old> for $new {
            fn from(old: $old) -> Self {
                match old {
                    $($old::$tuple($($item),*) => Self::$tuple($($item),*),)*
                    $($old::$record{$($field),*} => Self::$record{$($field),*},)*
                }
            }
        }

        impl From<&$new> for $old {
            fn from(new: &$new) -> Self {
                use $new as New;
                match new.clone() {
                    $(New::$tuple($($item),*) => Self::$tuple($($item),*),)*
                    $(New::$record{$($field),*} => Self::$record{$($field),*},)*
                    _ => $stand_in,
                }
            }
        }
    };
}

fn beyond_format_1() -> Formula {
    Formula::new(FormulaKind::Predicate(Name("\\beyond_format_1".into()), Vec::new()))
}

view! {
    /// The programs of format 1. Any other appears as a test of the predicate `\beyond_format_1`,
    /// which no certificate may hold.
    #[deprecated(note = "use `ProgramForm` and `Program::form`, which have games too")]
    #[derive(Clone, Debug, PartialEq)]
    ProgramKind of ProgramForm, else Self::Test(beyond_format_1());
    Assign(x: Name, e: Term),
    AssignAny(x: Name),
    Test(p: Formula),
    Ode(equations: Equations, domain: Formula),
    Sequence(a: Program, b: Program),
    Choice(a: Program, b: Program),
    Loop(a: Program),;
}

view! {
    /// The rules of format 1. Any other appears as a cut of the predicate `\beyond_format_1`.
    #[deprecated(note = "use `dlcheck::Rule`, which has the rules of every format")]
    #[derive(Clone, Debug)]
    Rule of crate::Rule, else Self::Cut(beyond_format_1());
    Identity(p: Formula),
    Cut(p: Formula),
    Decompose(p: Signed),
    Skolem(p: Signed, y: Name),
    Instantiate(p: Signed, e: Term),
    Swap(x: Name, y: Name),
    Leibniz(x: Name, e: Term, p: Formula),
    Define(e: Term),
    Arithmetic(witness: Witness),
    Unfold(within: Signed, modality: Formula),
    Assign(p: Signed, y: Name),
    Dual(p: Signed),
    Vacuous(goal: Formula),
    BoxAnd(goal: Formula),
    Monotone(goal: Formula, q: Formula),
    Induction(goal: Formula, j: Formula),
    Convergence(goal: Formula, v: Name, j: Formula),
    OdeStart(p: Signed),
    OdeWeaken(goal: Formula),
    OdeCut(goal: Formula, r: Formula),
    OdeRefine(goal: Formula, r: Formula),
    Darboux(goal: Formula, g: Term),
    RealInduction(goal: Formula, chains: Vec<Chain>),;
    IntermediateValue { variable: Name, polynomial: Term, low: Term, high: Term },
    OdeGhost { goal: Formula, ghost: Name, slope: Term, offset: Term },
    OdeSolve { within: Signed, modality: Formula, time: Name, moment: Name, solution: Equations },
}

impl Rule {
    pub fn inference(&self, budget: &mut Budget) -> Result<Inference, Reason> {
        crate::Rule::from(self.clone()).inference(budget)
    }

    pub fn name(&self) -> &'static str {
        crate::Rule::from(self.clone()).name()
    }
}

impl Node<ProgramForm> {
    #[deprecated(note = "use `form`, which has games too")]
    pub fn kind(&self) -> &ProgramKind {
        self.0.3.as_deref().expect("every program is made with its view")
    }
}

impl Kind for ProgramKind {
    fn fields(&self) -> Vec<Field<'_>> {
        fn owned(field: &Field) -> Field<'static> {
            match field {
                Field::Text(text) => Field::text(text),
                Field::List(items) => Field::List(items.iter().map(owned).collect()),
                other => other.node().expect("a program's operands are names and nodes"),
            }
        }
        let word = match self {
            Self::Assign(..) => "assign",
            Self::AssignAny(_) => "assign_any",
            Self::Test(_) => "test",
            Self::Ode(..) => "ode",
            Self::Sequence(..) => "sequence",
            Self::Choice(..) => "choice",
            Self::Loop(_) => "loop",
        };
        let form = ProgramForm::from(self.clone());
        let operands = form.record().into_iter().skip(1).map(|field| owned(&field));
        [Field::Word(word)].into_iter().chain(operands).collect()
    }
}
