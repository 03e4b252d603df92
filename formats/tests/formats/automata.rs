//! SpaceEx models are embedded faithfully, or refused.

use crate::{assert_means, assert_refused, outcome, shared_files};
use dlcert_formats::{Defect, Entry, Question, parse_problem, read_automaton};
use dlcheck::Limits;

fn ask(components: &str, question: &Question) -> Entry {
    let xml = format!("<sspaceex>{components}</sspaceex>");
    read_automaton("model.xml", xml.as_bytes(), question, &Limits::default())
        .unwrap()
        .entries
        .remove(0)
}

fn question(config: &str) -> Question {
    let mut question = Question::default();
    question.config = Some(("model.cfg".into(), config.into()));
    question
}

fn read(components: &str, initially: &str, forbidden: &str) -> Entry {
    ask(components, &question(&format!("initially = \"{initially}\"\nforbidden = {forbidden}")))
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", text.replace('&', "&amp;").replace('<', "&lt;"))
}

/// Each parameter is its name, and then any further attributes.
fn component(id: &str, parameters: &[&str], contents: &[String]) -> String {
    let parameters = parameters.iter().map(|parameter| {
        let (name, rest) = parameter.split_once(' ').unwrap_or((parameter, ""));
        let sort = if rest.contains("type=") { "" } else { "type='real'" };
        format!("<param name='{name}' {sort} {rest}/>")
    });
    format!(
        "<component id='{id}'>{}{}</component>",
        parameters.collect::<String>(),
        contents.concat()
    )
}

fn location(name: &str, invariant: &str, flow: &str) -> String {
    format!(
        "<location id='{name}' name='{name}'>{}{}</location>",
        tag("invariant", invariant),
        tag("flow", flow)
    )
}

fn transition(source: &str, target: &str, [label, guard, assignment]: [&str; 3]) -> String {
    let parts = [tag("label", label), tag("guard", guard), tag("assignment", assignment)].concat();
    format!("<transition source='{source}' target='{target}'>{parts}</transition>")
}

fn bind(component: &str, name: &str, maps: &[(&str, &str)]) -> String {
    let maps: String =
        maps.iter().map(|(key, value)| format!("<map key='{key}'>{value}</map>")).collect();
    format!("<bind component='{component}' as='{name}'>{maps}</bind>")
}

/// A component over `x`, `y` and the constant `c`, with one location and perhaps a jump.
fn single(invariant: &str, flow: &str, assignment: Option<&str>) -> Entry {
    let jump = assignment.map(|assignment| transition("a", "a", ["", "", assignment]));
    let contents = [location("a", invariant, flow), jump.unwrap_or_default()];
    read(&component("s", &["x", "y", "c dynamics='const'"], &contents), "true", "x < 0")
}

#[test]
fn a_jump_tests_the_invariant_of_its_target() {
    let contents = [
        location("a", "x <= 1", "x' == 1"),
        location("b", "x >= 5", "x' == -1"),
        transition("a", "b", ["", "x >= 1", "x := 2*x"]),
    ];
    assert_means(
        &read(&component("s", &["x"], &contents), "loc() == a & x == 0", "loc(s) == b & x > 3"),
        "mode=0 & x=0 & x<=1 -> [{?mode=0; {x'=1 & x<=1} ++ ?mode=0; ?x>=1; x:=2*x; ?x>=5; mode:=1;
            ++ ?mode=1; {x'=-1 & x>=5}}*](mode=1 -> !x>3)",
    );
}

#[test]
fn without_a_location_every_mode_is_initial() {
    let contents = [location("a", "x <= 1", "false"), location("b", "", "false")];
    assert_means(
        &read(&component("s", &["x"], &contents), "x == 0", "x > 3"),
        "x=0 & (mode=0 & x<=1 | mode=1) -> [{?mode=0; ++ ?mode=1;}*]!x>3",
    );
}

#[test]
fn resets_are_simultaneous_and_leave_other_variables_alone() {
    for (assignment, expected) in [
        ("x := y", "x:=y;"),
        ("x' == x + 1 && c := c && y' == 0", "x:=x+1; c:=c; y:=0;"),
        ("x := y & y := x", "xNext:=y; yNext:=x; x:=xNext; y:=yNext;"),
        ("x <= x' <= y", "xNext:=*; ?x<=xNext & xNext<=y; x:=xNext;"),
        ("y := 0 & x' > y' + y", "yNext:=0; xNext:=*; ?xNext>yNext+y; y:=yNext; x:=xNext;"),
    ] {
        let expected = format!("mode=0 -> [{{?mode=0; ++ ?mode=0; {expected} mode:=0;}}*]!x<0");
        assert_means(&single("", "false", Some(assignment)), &expected);
    }
}

#[test]
fn a_variable_without_a_rate_is_not_constant() {
    assert_means(&single("", "x' == c", None), "mode=0 -> [{?mode=0; {x'=c} y:=*;}*]!x<0");
    assert_means(
        &single("y == 2*x & y <= 1", "x' == y", None),
        "mode=0 & y=2*x & y<=1 -> [{?mode=0; {x'=2*x & 2*x<=1} y:=2*x;}*]!x<0",
    );
}

#[test]
#[rustfmt::skip]
fn inputs_and_rates_vary_with_time_unless_choosing_once_does_as_well() {
    let bounded = "y:=*; ?0<=y & y<=1;";
    for (invariant, flow, expected) in [
        ("0 <= y <= 1", "x' == y", format!("yInput:=*; ?0<=yInput & yInput<=1; {{x'=yInput}} {bounded}")),
        ("0 <= y <= 1", "x' == -x", format!("{{x'=-x}} {bounded}")),
        ("0 <= y <= 1", "x' == y - x", format!(r"{{\exists yInput (x'=yInput-x & 0<=yInput & yInput<=1)}} {bounded}")),
        ("0 <= y <= 1", "x' == y*y", format!(r"{{\exists yInput (x'=yInput*yInput & 0<=yInput & yInput<=1)}} {bounded}")),
        ("y <= x", "x' == y", r"{\exists yInput (x'=yInput & yInput<=x)} y:=*; ?y<=x;".into()),
        ("", "0 <= x' <= x", r"{\exists xNext (x'=xNext & 0<=xNext & xNext<=x)} y:=*;".into()),
        ("", "x' != 0", r"{\exists xNext (x'=xNext & xNext!=0)} y:=*;".into()),
        ("", "x' <= 1 & y' == x", r"{\exists xNext (y'=x, x'=xNext & xNext<=1)}".into()),
        ("", "x' <= 1 & x' == x", "{x'=x & x<=1} y:=*;".into()),
    ] {
        let expected = parse_problem(&format!("[{{?mode=0; {expected}}}*]!x<0")).unwrap().statement;
        let found = outcome(&single(invariant, flow, None));
        assert_eq!(found.split_once(" -> ").unwrap().1, expected.to_string());
    }
}

#[test]
fn bounded_rates_are_chosen_before_a_flow_that_may_as_well_be_straight() {
    assert_means(
        &single("c*x <= y/2", "1 <= x' <= c & x' + y' < 3 & y' == 1", None),
        "mode=0 & c*x<=y/2 -> [{?mode=0; xNext:=*; ?1<=xNext & xNext<=c & xNext+1<3;
            {y'=1, x'=xNext & c*x<=y/2}}*]!x<0",
    );
    // A curve can go round an obstacle.
    for invariant in ["x^2 + y^2 >= 1", "x <= 0 | y <= 0", "x != y", "1/x <= y"] {
        let entry = single(invariant, "x' <= 1 & y' <= 1", None);
        assert_eq!(entry.problem.unwrap().statement.logic(), "DAL");
    }
}

#[test]
fn terms_are_exact_and_group_as_usual() {
    assert_means(
        &single("", "x' == x/-y/2 - 1.5e-3 & y' == -x^2 + .5E+2*sqrt(c)", None),
        "mode=0 -> [{?mode=0; {x'=(x/(-y))/2 - 0.0015, y'=-(x^2) + 50*c^(1/2)}}*]!x<0",
    );
}

#[test]
fn a_comment_hides_none_of_a_condition() {
    let split = "<location id='a' name='a'><flow>x' == 1 <!-- slowly --> + 2</flow></location>";
    let entry = read(&component("s", &["x"], &[split.into()]), "true", "x < 0");
    assert_means(&entry, "mode=0 -> [{?mode=0; {x'=1+2}}*]!x<0");
}

#[test]
fn new_names_are_fresh() {
    let names = ["mode", "xNext", "x", "x_max", "xMax", "abs"];
    let contents =
        [location("a", "", "false"), transition("a", "a", ["", "", "x' > mode + x_max + abs"])];
    let entry = read(&component("s", &names, &contents), "true", "xNext < xMax");
    assert_means(
        &entry,
        "mode_1=0 -> [{?mode_1=0; ++ ?mode_1=0; xNext_1:=*; ?xNext_1 > mode+xMax_1+abs_1; x:=xNext_1;
            mode_1:=0;}*]!xNext<xMax",
    );
    let legend: Vec<_> = entry.definitions.iter().map(|it| it.text.as_str()).collect();
    assert_eq!(
        legend,
        ["mode_1 = 0 stands for loc() == a", "xMax_1 stands for x_max", "abs_1 stands for abs"]
    );
}

/// Two instances of a component with a local clock, in a network inside a network.
fn pair(second_label: &str) -> String {
    let contents = [
        location("a", "", "false"),
        location("b", "", "false"),
        transition("a", "b", ["go", "t > k", "t := 0"]),
    ];
    let labels = ["l type='label'", "m type='label'"];
    let binds = [
        bind("part", "p", &[("k", "1"), ("go", "l")]),
        bind("part", "q", &[("k", "-2"), ("go", second_label)]),
    ];
    [
        component("part", &["t local='true'", "k dynamics='const'", "go type='label'"], &contents),
        component("pair", &labels, &binds),
        component("top", &labels, &[bind("pair", "inner", &[("l", "l"), ("m", "m")])]),
    ]
    .concat()
}

#[test]
fn instances_jump_together_on_a_shared_label_only() {
    let start = "loc(inner.p) == a & loc(top.inner.q) == a";
    assert_means(
        &read(&pair("l"), start, "p.t < 0"),
        "mode=0 -> [{?mode=0; ++ ?mode=0; ?innerPT>1 & innerQT > -2; innerPT:=0; innerQT:=0; mode:=3;
            ++ ?mode=1; ++ ?mode=2; ++ ?mode=3;}*]!innerPT<0",
    );
    assert_eq!(outcome(&read(&pair("m"), start, "p.t < 0")).matches("mode:=").count(), 4);
    assert_refused(&read(&pair("m"), start, "t < 0"), "error: `t` is ambiguous");
}

#[test]
fn two_components_may_not_disagree_on_a_rate() {
    let network = |rate| {
        let binds = [
            bind("part", "p", &[("x", "x"), ("k", "1")]),
            bind("part", "q", &[("x", "x"), ("k", rate)]),
        ];
        let part = component("part", &["x", "k"], &[location("a", "", "x' == k")]);
        read(&(part + &component("top", &["x"], &binds)), "true", "x < 0")
    };
    assert_means(&network("1"), "mode=0 -> [{?mode=0; {x'=1}}*]!x<0");
    assert_refused(&network("2"), "error: different rates to `x`");
}

fn warnings(entry: &Entry) -> String {
    entry.warnings.iter().map(|it| it.message.as_str()).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_single_equals_sign_assigns_where_something_can_be_assigned() {
    assert_means(
        &single("x = y", "x = 1 & y' = 2", Some("x = y")),
        "mode=0 & x=y -> [{?mode=0; {x'=1, y'=2 & x=y} ++ ?mode=0; x:=y; ?x=y; mode:=0;}*]!x<0",
    );
    let entry = read(&component("s", &["x"], &[location("a", "", "false")]), "x = 1", "x < 0");
    assert_means(&entry, "mode=0 & x=1 -> [{?mode=0;}*]!x<0");
    assert!(warnings(&entry).contains("in SpaceEx it is an assignment"));
}

#[test]
fn a_signed_power_is_a_warning_where_hyst_reads_another_value() {
    assert!(warnings(&single("", "x' == -x^2", None)).contains("Hyst reads `(-x)^2`"));
    let entry = single("", "x' == -2^3 - c^2 & y' == -x^3", None);
    assert_means(&entry, "mode=0 -> [{?mode=0; {x'=-(2^3)-c^2, y'=-(x^3)}}*]!x<0");
    assert_eq!(warnings(&entry), "");
}

#[test]
fn the_networks_declaration_counts() {
    let network = |inner: &str, outer: &str, map: &str| {
        let part = component("part", &["x", inner], &[location("a", "", "x' == k")]);
        let top = component("top", &["x", outer], &[bind("part", "p", &[("x", "x"), ("k", map)])]);
        read(&(part + &top), "true", "x < 0")
    };
    let linked = network("k", "k dynamics='const'", "k<link>10.0,20.0</link>");
    assert_means(&linked, "mode=0 -> [{?mode=0; {x'=k}}*]!x<0");
    assert_refused(&network("k dynamics='const'", "k", "k"), "error: not in its network");
    assert_refused(&network("k local='true'", "k", "k"), "unsupported: the local parameter `k`");
}

#[test]
fn a_component_keeps_the_variables_that_it_controls() {
    let (controls, reads) = ("x", "x controlled='false'");
    let blocked = "xNext:=5; ?xNext=x; x:=xNext;";
    for (setter, watcher, label, assignment, expected) in [
        (controls, controls, "go", "x := 5", blocked),
        (controls, reads, "go", "x := 5", "x:=5;"),
        (controls, controls, "", "x := 5", "x:=5;"),
        (reads, controls, "", "x := 5", blocked),
        (reads, reads, "", "x := 5", "x:=5;"),
        (reads, controls, "", "", ""),
        (reads, reads, "go", "", "x:=*;"),
    ] {
        let part = |name, x, jump| {
            component(name, &[x, "go type='label'"], &[location("a", "", "false"), jump])
        };
        let binds = ["setter", "watcher"].map(|it| bind(it, it, &[("x", "x"), ("go", "go")]));
        let components = [
            part("setter", setter, transition("a", "a", [label, "", assignment])),
            part("watcher", watcher, transition("a", "a", ["go", "", ""])),
            component("top", &["x", "go type='label'"], &binds),
        ];
        let entry = read(&components.concat(), "true", "x < 0");
        assert_means(
            &entry,
            &format!("mode=0 -> [{{?mode=0; ++ ?mode=0; {expected} mode:=0;}}*]!x<0"),
        );
        assert_eq!(warnings(&entry).contains("keeps it"), expected == blocked);
    }
}

#[test]
fn faults_in_a_component_are_named() {
    for (flow, assignment, expected) in [
        ("x' == 1 & x' == 2", None, "error: two equations for `x`"),
        ("false", Some("x := 1 & x := 2"), "error: two equations for `x`"),
        ("c' == 1", None, "error: `c` is declared constant"),
        ("false", Some("c := 1"), "error: `c` is declared constant"),
        ("false", Some("x == 1"), "error: `x := e`"),
        ("x == 1", None, "error: each part of a flow needs a prime"),
        ("x' == 1 & x <= 2", None, "error: each part of a flow needs a prime"),
        ("x' == -2^2", None, "error: reads `-2^2` as `(-2)^2`"),
        ("x' == c * - 2^2", None, "error: reads `-2^2` as `(-2)^2`"),
        ("x' == c^2^3", None, "error: reads `a^b^c` as `(a^b)^c`"),
        ("x' == c^-2^3", None, "error: reads `a^b^c` as `(a^b)^c`"),
        ("z' == 1", None, "error: `z` is not a real parameter"),
        ("x' == 1 +", None, "error: the text ends"),
        ("x' == sin(x)", None, "unsupported: `sin`"),
        ("x' == 1e999999999", None, "unsupported: --max-digits"),
        (&"(".repeat(100_000), None, "unsupported: --max-nesting"),
    ] {
        assert_refused(&single("", flow, assignment), expected);
    }
    for (contents, expected) in [
        ("<location id='a' name='a'><invarient/></location>", "error: cannot hold <invarient>"),
        ("<location id='a' name='a'/><location id='a' name='b'/>", "error: this id or name"),
        (
            "<location id='a' name='a'/><transition source='a' target='b'/>",
            "error: `b` is not the id",
        ),
        (
            "<location id='a' name='a'/><transition source='a' target='a' asap='true'/>",
            "unsupported: urgent",
        ),
        (
            "<location id='a' name='a'/><transition source='a' target='a' asap='TRUE'/>",
            "unsupported: urgent",
        ),
        (
            "<location id='a' name='a'/><transition source='a' target='a' priority='2'/><transition source='a' target='a'/>",
            "unsupported: priorities",
        ),
        ("<param name='x' type='real' dynamics='flow'/>", "unsupported: the dynamics `flow`"),
        ("<param name='x' type='real' local='yes'/>", "error: `local` must be"),
        ("<bind component='s' as='again'/>", "unsupported: binds itself"),
    ] {
        let question = question("system = s\ninitially = true\nforbidden = false");
        assert_refused(&ask(&component("s", &[], &[contents.into()]), &question), expected);
    }
}

#[test]
fn the_question_must_be_whole_and_may_override_the_file() {
    let model = component("s", &["x"], &[location("a", "", "false")]);
    let mut asked = question(
        "# forbidden = \"x > 9\"\ninitially = \"x == 1 &\n x > 0\" # start\nforbidden = \"\"",
    );
    assert_refused(&ask(&model, &asked), "error: --forbidden or --property");
    asked.property = Some("x = 1 -> x >= 0".into());
    assert_means(&ask(&model, &asked), "mode=0 & x=1 & x>0 -> [{?mode=0;}*](!x=1 | x>=0)");
    (asked.initially, asked.property, asked.forbidden) =
        (Some("x > 2".into()), None, Some("x < 2".into()));
    assert_means(&ask(&model, &asked), "mode=0 & x>2 -> [{?mode=0;}*]!x<2");
    assert_refused(&read(&model, "true", "loc() == typo"), "error: no location `typo`");
    assert_refused(
        &read(&model, "loc() != a", "x > 0"),
        "error: no location of the system is initial",
    );
}

#[test]
fn an_error_points_past_entities() {
    let model = "<component id='s'><location id='a' name='a'>\n<flow>1 &lt; 2 &amp; z</flow></location></component>";
    let Err(Defect::Error(error)) = read(model, "true", "true").problem else { panic!() };
    assert_eq!((error.line, error.column), (2, 22));
}

#[test]
fn what_is_not_a_model_is_an_error() {
    for (text, expected) in
        [("<a/>".into(), "not a SpaceEx"), ("<a>".repeat(200_000), "cannot read the XML")]
    {
        let read =
            read_automaton("model.xml", text.as_bytes(), &Question::default(), &Limits::default());
        assert!(read.unwrap_err().message.starts_with(expected));
    }
}

#[test]
fn public_samples_are_read() {
    for path in shared_files("automata").iter().filter(|path| path.extension().unwrap() == "xml") {
        let mut question = question(&std::fs::read_to_string(path.with_extension("cfg")).unwrap());
        question.forbidden = Some("1 < 0".into());
        let archive =
            read_automaton("sample", &std::fs::read(path).unwrap(), &question, &Limits::default());
        assert!(outcome(&archive.unwrap().entries[0]).ends_with("}*]!(1 < 0)"), "{path:?}");
    }
}
