use crate::support::{leaves, ran};

#[test]
fn combinators_order_their_goals() {
    leaves(
        r#"
        (x>0 & x>1) & (y>0 & y>1) @@ andR(1); doall(andR(1)) @@ |- x>0 ;; |- y>0 ;; |- y>1 ;; |- x>1
        x>0 & (y>0 & y>1) @@ andR(1) <(nil, andR(1)) @@ |- x>0 ;; |- y>0 ;; |- y>1
        x>0 & y>0 @@ andR(1); <("y>0": QE, "x>0": nil) @@ |- x>0
        (x>0 & x>1) & x>1 @@ andR(1); <(andR(1), nil); <("x>0&x>1//x>1": QE, "x>0": QE, "x>1": cut("v>0")) @@ v>0 |- x>1 ;; |- x>1, v>0
        x>0 -> y>0 -> v>0 @@ implyR(1)* @@ x>0, y>0 |- v>0
        x>0 -> y>0 -> v>0 @@ implyR(1)*1 @@ x>0 |- y>0 -> v>0
        x>0 -> y>0 @@ (andR(1) | nil | implyR(1)+); ?orR(1) @@ x>0 |- y>0
        x>0 -> y>0 @@ (implyR(1); done) | cut("v>0"); <(nil, QE) @@ v>0 |- x>0 -> y>0
        x>0 -> y>0 @@ tactic open as (implyR('R)); open partial @@ x>0 |- y>0
        x>0 @@ cut({`y>0`}) & <(label("here"); print("x"); pending("QE \"a\""), master) /* a comment */ @@ y>0 |- x>0
    "#,
    );
}

#[test]
fn locators_match_up_to_spelling() {
    leaves(
        r#"
        x>0 & y>0 & v>0 -> false @@ unfold; hideL('Llast); hideL('L=="x>0") @@ y>0 |-false
        x>0 & 2*(x+y)>0 -> a>0 @@ unfold; hideL('L=="0 < 2*y+x*2") @@ x>0 |- a>0
        x>0 & \forall y y>x -> a>0 @@ unfold; hideL('L=="\forall v v>x") @@ x>0 |- a>0
        x>0 & pos(y) -> pos(a) @@ unfold; hideL('L=="y>0") @@ x>0 |- a>0
        x>0 & y+v<1 -> a>0 @@ unfold; hideL('L~="f(y) < 1") @@ x>0 |- a>0
        x>0 & y>0 -> a>0 @@ unfold; hideL(-1=="y>0") @@ x>0 |- a>0
        a>0 -> [x:=1;]x>0 @@ assignb('R=="a>0 -> #[x:=1;]x>0#") @@ |- a>0 -> 1>0
        a>0 -> [x:=1;]x>0 @@ assignb(1.1=="[x:=1;]x>0") @@ |- a>0 -> 1>0
        [up;]x>0 @@ assignb('R=="[up{|^@|};]x>0") @@ |- x+1>0
        x>0 -> \forall x x>1 @@ unfold; transform("x_3>-1", 'L=="x_3>0") @@ x_3>-1 |- x>1
        x>0 & (y>0 | v>0) -> a>0 @@ unfold; orL(-1) @@ x>0, y>0 |- a>0 ;; x>0, v>0 |- a>0
    "#,
    );
}

#[test]
fn a_fault_has_its_place_and_the_script_goes_on() {
    let rows = [
        (
            "implyR(1); bogus(1); orR(1)",
            "12: `bogus` fails: there is no such tactic",
            "x>0 |- y>0, v>0",
        ),
        (
            "implyR(1); hideL('L==\"a*a<b\"); orR(1)",
            "12: `hideL` fails: no formula matches \"a*a<b\"",
            "x>0 |- y>0, v>0",
        ),
        (
            "cut(\"zz>0\"); <(nil, QE)",
            "6: `zz` is not declared, and the goal does not have it",
            "zz>0 |- x>0 -> y>0 | v>0",
        ),
        (
            "cut(\"a>0\"); <(nil, andR(1))",
            "20: `andR` fails: the formula at 1 has another shape",
            "a>0 |- x>0 -> y>0 | v>0",
        ),
        (
            "implyR(1); (orR(1)",
            "1: the script is not run: expected `)`, found the end of the script",
            "",
        ),
        ("implyR(1) orR(1)", "11: the script is not run: expected `;`, found `orR`", ""),
        ("implyR(0)", "8: the script is not run: expected a string or a position, found `0`", ""),
    ];
    for (script, fault, goals) in rows {
        let ran = ran("x>0 -> y>0 | v>0", script);
        assert_eq!(ran.faults, [fault], "{script}");
        assert_eq!(ran.goals.replace(' ', ""), goals.replace(' ', ""), "{script}");
    }
}

#[test]
fn branches_that_do_not_add_up_are_tried_on_each_goal() {
    let ran =
        ran("(x>0 -> y>0) & (v>0 | a>0)", "andR(1); <(notR(1); QE, orR(1); QE, implyR(1); QE)");
    assert_eq!(ran.faults, ["10: there are 3 branches for 2 goals"]);
    assert_eq!(ran.goals, "");
}

#[test]
fn deep_and_endless_scripts_end() {
    let run = |script: String| {
        let thread =
            std::thread::Builder::new().stack_size(dlcheck::Limits::default().stack_bytes());
        thread.spawn(move || ran("x>0", &script)).unwrap().join().unwrap()
    };
    assert!(run("(".repeat(100_000)).faults[0].contains("nested more than 400 deep"));
    assert!(run("tactic again as (again); again".into()).faults[0].contains("in terms of itself"));
}

#[test]
fn the_manual_lists_every_tactic() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/scripts.md"))
            .unwrap();
    let missing =
        dlcert_script::tactic_names().filter(|name| !manual.contains(&format!("`{name}`")));
    assert_eq!(missing.collect::<Vec<_>>(), [""; 0]);
}
