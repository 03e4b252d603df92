//! What the root of a certificate in format 2 may say: definitions, primes and counterexamples.

use crate::steps::step;
use crate::support::{Item, certificate_in, items, record, sequent, text, verdict};

/// A proof of `|- P -> P`, whose statement is also given folded.
fn folded(p: &str, list: &str) -> String {
    let whole = format!("({p}) -> ({p})");
    let same = step(sequent(&format!("{p} |- {p}")), vec![], items(&format!("identity `{p}`")));
    let rule = items(&format!("decompose right `{whole}`"));
    let proof = step(sequent(&format!("|- {whole}")), vec![same], rule);
    let root = [items(&format!("proves \"e\" `{whole}`")), vec![proof], items(list)].concat();
    verdict(&certificate_in("2", "dL", root))
}

#[test]
#[rustfmt::skip]
fn definitions_expand_to_the_statement() {
    for (p, list, reason) in [
        ("x+1>2", "[`Safe(x+1) -> x+1>c` `Safe(y)` `y>c` `c` `2`]", ""),
        ("[x:=x*x;]x>=0", "[`[step;]x>=0 -> [step;]x>=0` `{step;}` `{x:=sq(x);}` `sq(a)` `a*a`]", ""),
        (r"\forall x x>y", r"[`All(y) -> All(y)` `All(a)` `\forall x x>a`]", ""),
        ("[x:=1;]x>0", "[`Run(x) -> Run(x)` `Run(x)` `[x:=1;]x>0`]", ""),
        ("x>1", "[`Safe(x) -> Safe(x)` `Safe(y)` `y>0`]", "the folded statement is another formula"),
        (r"\forall x x>x", r"[`All(x) -> All(x)` `All(a)` `\forall x x>a`]", "by binding x"),
        ("[x:=1;]x>0", "[`Run(x) -> Run(x)` `Run(a)` `[step;]a>0` `{step;}` `{x:=1;}`]", "by binding x"),
        ("[c:=1;]2>0", "[`[c:=1;]c>0 -> [c:=1;]c>0` `c` `2`]", "by binding c"),
        ("x>0", "[`Safe(x) -> Safe(x)` `Safe(y)` `y>0` `Safe(y)` `y<0`]", "two definitions of one name"),
        ("x>0", "[`Safe(x, x) -> Safe(x)` `Safe(y)` `y>0`]", "is not used as it is defined"),
        ("x>0", "[`Safe(x, x) -> x>0` `Safe(y, y)` `y>0`]", "the head and body of each definition"),
        ("x>0", "[`[step;]x>0 -> x>0`]", "a program with no definition"),
    ] {
        let found = folded(p, list);
        assert_eq!(found.starts_with("rejected"), !reason.is_empty(), "{list}\n{found}");
        assert!(found.contains(reason), "{list}\n{found}");
    }
}

#[test]
fn unused_definitions_count_towards_the_size_that_is_printed() {
    let with = |count: usize| {
        let doubled = |e: Item, _| record("add", [e.clone(), e]);
        let body = (0..18).fold(items("`x`").remove(0), doubled);
        let pairs =
            (0..count).flat_map(|n| [record("var", [text(&format!("c{n}"))]), body.clone()]);
        let proof = step(sequent("|- true"), vec![], items("decompose right `true`"));
        let list = Item::List(items("`true`").into_iter().chain(pairs).collect());
        verdict(&certificate_in(
            "2",
            "dL",
            [items("proves \"e\" `true`"), vec![proof, list]].concat(),
        ))
    };
    assert_eq!(with(1), "true");
    assert!(with(1000).contains("--max-tree-size"), "{}", with(1000));
}

#[test]
fn a_statement_shows_what_an_ode_does_to_primes() {
    for (p, is_accepted) in [
        ("[{x'=2} x':=2;]x'=2", true),
        ("[{x'=2, y'=x} x':=2; y':=x;]x'=y'", true),
        ("[{x'=2, y'=x} x':=2;]x'=2", true),
        ("[{y'=x'}]y>0", true),
        ("[{x'=2}]x'=5", false),
        ("x'=5 & [{x'=2}]true", false),
        ("[{x'=2} x':=3;]x'=3", false),
        ("[x':=2; {x'=2}]x'=2", false),
        ("[{x'=2 & x'>=5} x':=2;]false", false),
        ("[{x'=2, y'=x} x':=2;]x'=y'", false),
    ] {
        let found = folded(p, "");
        assert_eq!(!found.starts_with("rejected"), is_accepted, "{p}\n{found}");
        assert!(is_accepted || found.contains("what it does to primes"), "{p}\n{found}");
    }
}

/// A refutation of `false` from these assumptions, which are not needed.
fn refuting(version: &str, assumptions: &str) -> String {
    let absurd = step(sequent("false |-"), vec![], items("decompose left `false`"));
    let root = sequent(&format!("{assumptions} |- !false"));
    let proof = step(root, vec![absurd], items("decompose right `!false`"));
    let root = vec![Item::Word("refutes".into()), text("e"), items("`false`").remove(0), proof];
    verdict(&certificate_in(version, "dL", root))
}

#[test]
fn the_assumptions_of_a_refutation_can_all_hold() {
    for (assumptions, is_accepted) in [
        (r"x=1, \forall a f(a)=a^2+1, \forall a \forall b (P(a, b) <-> a<b), Q() <-> 0<1", true),
        (r"x=\pi(), x'=2", true),
        (r"\forall a f(a)=f(a)+1", false),
        (r"\forall a f(a)=g(a), \forall a g(a)=f(a)+1", false),
        (r"\forall a f(a)=0, \forall a f(a)=1", false),
        (r"\forall a \forall b f(a)=b", false),
        (r"\forall a f(a)=x", false),
        (r"\forall a f(0)=a", false),
        (r"\forall a \forall a f(a, a)=a", false),
        (r"\forall a \exp(a)=0", false),
        (r"\forall a f(a)=0, \forall a f'(a)=1", false),
        (r"\forall a (\differentiable_f(a) <-> a<a)", false),
        (r"\forall a (P(a) <-> !P(a))", false),
        ("x^2=-1", false),
    ] {
        let found = refuting("2", assumptions);
        assert_eq!(!found.starts_with("rejected"), is_accepted, "{assumptions}\n{found}");
    }
    assert!(refuting("1", r"\forall a f(a)=0").contains("this needs format 2"));
}

/// A proof of `x = 1 |- \exists name (true & !false)`, offered as a refutation of the statement.
fn describing(statement: &str, name: &str) -> String {
    let absurd = step(sequent("false |-"), vec![], items("decompose left `false`"));
    let denied = step(sequent("|- !false"), vec![absurd], items("decompose right `!false`"));
    let truth = step(sequent("|- true"), vec![], items("decompose right `true`"));
    let both = items("decompose right `true & !false`");
    let both = step(sequent("|- true & !false"), vec![truth, denied], both);
    let whole = format!(r"\exists {name} (true & !false)");
    let instance = items(&format!("instantiate right `{whole}` `0`"));
    let proof = step(sequent(&format!("x=1 |- {whole}")), vec![both], instance);
    let root = [items(&format!("refutes \"e\" `{statement}`")), vec![proof]].concat();
    verdict(&certificate_in("2", "dL", root))
}

#[test]
fn a_refutation_may_describe_its_state() {
    assert_eq!(describing("false", "y"), "false");
    assert!(describing("false", "x").starts_with("rejected"));
    assert!(describing("true", "y").starts_with("rejected"));
}
