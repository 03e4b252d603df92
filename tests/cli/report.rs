//! The report, as text and in headless Chromium.

use crate::corpus;
use crate::support::{PLANT, Ran, Sandbox, entry, installed, project};

/// Opens `report.html` with no network.
fn chromium(sandbox: &Sandbox, action: &str) -> Ran {
    let flags = "--headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync";
    let profile = tempfile::tempdir().unwrap();
    let mut command = sandbox.command("chromium", &format!("{flags} {action}"));
    command.arg(format!("--user-data-dir={}", profile.path().display()));
    // Chromium's own sandbox refuses to start as root.
    command.args((sandbox.run("id", "-u").stdout.trim() == "0").then_some("--no-sandbox"));
    Ran::of(command.arg(format!("file://{}", sandbox.path("report.html").display()))).exits(0)
}

#[test]
fn each_entry_has_what_an_assessor_needs() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("report plant.kyx proofs wrong.dlc").exits(0).says("3 proved, 1 REFUTED");
    let page = sandbox.text("report.html");
    let checked = sandbox.dlcert("check proofs/Braking.dlc --json");
    let [hash, statement_hash] =
        ["hash", "statement_hash"].map(|field| checked.column(field).remove(0));
    let expected: [&[&str]; 6] = [
        &["3 of 5 proved", "1 refuted", "What you have to trust"],
        &[
            &hash,
            &statement_hash,
            "canStop",
            "<i>v</i><sup>2</sup> ≤",
            "loop invariant",
            "witness on line",
            "the assumptions hold where",
            "can run for positive time",
        ],
        &[
            "An illustration, not part of the proof",
            "<path class=\"initial\"",
            "<path class=\"invariant\"",
            "<path class=\"unsafe\"",
        ],
        &["the assumptions are contradictory"],
        &["This statement is false", "false where x = 3"],
        &["Nothing is claimed", "exercise"],
    ];
    let sections: Vec<&str> = page.split("<section class=\"entry\"").collect();
    assert_eq!(sections.len(), expected.len());
    for (section, parts) in sections.iter().zip(expected) {
        parts.iter().for_each(|part| assert!(section.contains(part), "no {part:?} in\n{section}"));
        assert_eq!(section.matches("<details").count(), section.matches("</details>").count());
    }
    assert!(!sections[4].contains("proved") && !sections[5].contains("proved"));
    assert!(
        ["<script", "src=", "url(", "http:", "https:"]
            .iter()
            .all(|outside| !page.contains(outside))
    );
}

#[test]
fn an_entry_is_traced_to_its_requirement_its_lemmas_and_the_assumptions_that_it_needs() {
    let sandbox = Sandbox::new();
    let looped = "[{x := x + 1;}*] x > 0";
    let lemma = entry("Grows", &format!("x > 0 -> {looped}")).replace("ArchiveEntry", "Lemma");
    sandbox.write(
        "m/lib/lemmas.kyx",
        format!("SharedDefinitions Real g; /* gravity */ End.\n{lemma}"),
    );
    sandbox.write(
        "m/main.kyx",
        format!(
            "Theorem \"Stays\" Title \"REQ-7 <b>\". Description \"Stays\n    positive\". Author \"Team A\".
             Citation \"Spec 2\". Link \"https://example.org/req?a=1&b=2\".
             ProgramVariables\n Real x; /* metres <i> */\n Real y, z; End.
             Problem y > 17 & x > 1 -> z = 19 -> {looped} End.
             Tactic \"t\" useLemma(\"Grows\") End. End."
        ),
    );
    sandbox.dlcert("prove m -o out").exits(0);
    sandbox.dlcert("report m out").exits(0);
    let page = sandbox.text("report.html");
    let sections: Vec<&str> = page.split("<section class=\"entry\"").collect();
    let (used, unneeded) = ("1.&nbsp;<bdi>Grows</bdi>", "<i>y</i> &gt; 17, <i>z</i> = 19");
    let expected: [&[&str]; 3] = [
        &["2 models", "lib/lemmas.kyx", "REQ-7 &lt;b&gt;", "gravity", used, unneeded],
        &[],
        &[
            "Stays positive",
            "Team A",
            "Spec 2",
            "<bdi>https://example.org/req?a=1&amp;b=2</bdi>",
            "metres &lt;i&gt;",
            used,
            &format!("{unneeded}</td>"),
        ],
    ];
    for (section, parts) in sections.iter().zip(expected) {
        parts.iter().for_each(|part| assert!(section.contains(part), "no {part:?} in\n{section}"));
    }
    assert!(!sections[1].contains("not needed") && !sections[1].contains("lemmas used"));
    assert_eq!(page.matches("href=").count(), page.matches("href=\"#").count());
}

#[test]
fn a_browser_shows_names_and_definitions_as_text() {
    if !installed("chromium") {
        return;
    }
    let sandbox = Sandbox::new();
    let name = "</h2><script>document.title='run'</script><img src=x>\u{202e}";
    let model = PLANT.replace("<-> v^2", "<-> /* </pre><img src=y> */ v^2") + &entry(name, "x = x");
    sandbox.write("<u>.kyx", model);
    sandbox.dlcert("prove <u>.kyx -o out").exits(1);
    sandbox.dlcert("report <u>.kyx out").exits(0);
    let shown = chromium(&sandbox, "--dump-dom")
        .says("<title>Proof report: &lt;u&gt;.kyx</title>")
        .says("<svg");
    let dom = shown.says("&lt;script&gt;document.title='run'&lt;/script&gt;").stdout;
    assert!(["<script", "<img", "<u>", "\u{202e}"].iter().all(|markup| !dom.contains(markup)));
    chromium(&sandbox, "--print-to-pdf=report.pdf");
    assert!(sandbox.bytes("report.pdf").starts_with(b"%PDF"));
}

#[test]
fn the_largest_corpus_proof_gives_a_small_page_that_a_browser_reads_to_the_end() {
    let largest_file = |(_, folder): &(String, String)| {
        std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().metadata().unwrap().len()).max()
    };
    let (sandbox, (model, folder)) =
        (Sandbox::new(), corpus::models().into_iter().max_by_key(largest_file).unwrap());
    sandbox.dlcert_with("report", &[&model, &folder]).exits(0);
    let page = sandbox.text("report.html");
    assert!(page.len() < 5_000_000, "{} bytes", page.len());
    if installed("chromium") {
        let dom = chromium(&sandbox, "--dump-dom").stdout;
        assert_eq!(dom.matches("</details>").count(), page.matches("<details").count());
    }
}

#[test]
fn the_run_of_a_refutation_is_plotted() {
    let sandbox = Sandbox::new();
    let paths = ["corpus/tubes/plants-false.kyx", "corpus/tubes/plants-false"].map(project);
    sandbox.dlcert_with("report", &[&paths[0], &paths[1]]).exits(0).says("4 REFUTED");
    let page = sandbox.text("report.html");
    assert_eq!(page.matches("<strong>The run that breaks the statement.").count(), 4);
    for end in ["T</tspan> ends at 22.47", "v</tspan> ends at 3.965", "x</tspan> ends at 2.5<"] {
        assert!(page.contains(end), "{end}");
    }
}
