//! Coq and Isabelle exports, reports and evidence packages.
