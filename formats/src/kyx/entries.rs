//! From the tree of a file to its entries.

use super::expansion::{Declarations, Expander, NODE_COST, Symbols};
use super::folded::Folding;
use super::outline::Outline;
use super::tactics;
use super::tree::{self, Blocks, File};
use crate::bounds::SHARED_WORK;
use crate::source::{Fault, MOST_WARNINGS, Parsed, Source};
use crate::{Archive, Definition, Diagnostic, Entry, Places, Problem};
use dlcheck::certificate::Statement;
use dlcheck::{Limit, Limits};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub fn archive(
    file: &File,
    source: &Source,
    comments: &[Range<usize>],
    limits: &Limits,
) -> Archive {
    let mut faults = file.shared.warnings.clone();
    let declared = Declarations::of(&file.shared, &Declarations::default(), &mut faults);
    let mut reader = Reader {
        outline: Outline { source, comments },
        shared: &file.shared,
        declared: &declared,
        limits,
        folding: Folding::default(),
        spare_work: [limits.get(Limit::Work).saturating_mul(SHARED_WORK); 2],
    };
    Archive {
        entries: file.entries.iter().map(|entry| reader.entry(entry)).collect(),
        declarations: reader.outline.declarations(&file.shared),
        warnings: warnings(faults, source),
    }
}

fn warnings(mut faults: Vec<Fault>, source: &Source) -> Vec<Diagnostic> {
    faults.sort_by_key(|fault| fault.at);
    faults.dedup_by(|a, b| (a.at, &a.message) == (b.at, &b.message));
    faults.iter().take(MOST_WARNINGS).map(|fault| fault.warning(source)).collect()
}

struct Reader<'a> {
    outline: Outline<'a>,
    shared: &'a Blocks<'a>,
    declared: &'a Parsed<Declarations<'a>>,
    limits: &'a Limits,
    folding: Folding,
    /// For statements, and for hints.
    spare_work: [u64; 2],
}

impl<'a> Reader<'a> {
    fn entry(&mut self, tree: &'a tree::Entry<'a>) -> Entry {
        let (source, own) = (self.outline.source, &tree.blocks);
        let mut faults = own.warnings.clone();
        let read = tree.fault.clone().map_or_else(|| self.expand(own, &mut faults), Err);
        let (problem, definitions) = match read {
            Ok((problem, definitions)) => (Ok(problem), definitions),
            Err(fault) => (Err(fault.defect(source)), Vec::new()),
        };
        Entry {
            name: tree.name.clone().unwrap_or_else(|| source.stem()),
            problem,
            definitions,
            warnings: warnings(faults, source),
            kind: tree.kind,
            start_line: source.line(tree.span.start),
            end_line: source.line(tree.span.end),
            metadata: own.metadata.clone(),
            declarations: self.outline.declarations(own),
        }
    }

    fn expand(
        &mut self,
        own: &'a Blocks<'a>,
        warnings: &mut Vec<Fault>,
    ) -> Parsed<(Problem, Vec<Definition>)> {
        let shared = self.declared.as_ref().map_err(Fault::clone)?;
        let declared = Declarations::of(own, shared, warnings)?;
        let symbols = Symbols::new([&declared, shared], [own, self.shared]);
        let earned = own.mentions.length as u64 * NODE_COST * 3 / 2;
        let granted = self
            .spare_work
            .map(|spare| spare.saturating_add(earned).min(self.limits.get(Limit::Work)));
        let mut expander = Expander::new(&symbols, self.limits, granted);
        let problem = self.problem(own, &symbols, &mut expander);
        for (account, left) in expander.work_left().into_iter().enumerate() {
            let drawn = (granted[account] - left).saturating_sub(earned);
            self.spare_work[account] = self.spare_work[account].saturating_sub(drawn);
        }
        warnings.append(&mut expander.findings.warnings);
        Ok((problem?, expander.definitions_used()))
    }

    fn problem(
        &mut self,
        own: &Blocks,
        symbols: &Symbols,
        expander: &mut Expander,
    ) -> Parsed<Problem> {
        let tree = own.problem.as_ref().expect("the parser demands a problem");
        let formula = expander.formula(tree)?;
        let (statement, mut hints) = expander.statement(tree.at, formula)?;
        let scripts = own.scripts.iter();
        hints.tactics = scripts.map(|it| tactics::hints(it.text, expander, self.limits)).collect();
        hints.scripts = self.outline.scripts(own);
        if matches!(statement, Statement::Dl(_)) {
            let blocks = [self.shared, own];
            hints.folded = self.folding.entry(blocks, symbols, expander, self.limits).map(Arc::new);
        }
        let (source, findings) = (self.outline.source, &expander.findings);
        let mut lines = HashMap::<_, Vec<_>>::new();
        let mut starts = findings.starts.clone();
        starts.sort_by_key(|(_, at)| *at);
        for (hash, at) in starts {
            let (known, line) = (lines.entry(hash).or_default(), source.line(at));
            known.extend((known.last() != Some(&line)).then_some(line));
        }
        let ends =
            findings.ends.iter().map(|(hash, at)| (*hash, (source.line(*at), source.column(*at))));
        let places = Places { lines: Arc::new(lines), ends: Arc::new(ends.collect()) };
        Ok(Problem { statement, hints, places })
    }
}
