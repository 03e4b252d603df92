# Written by dlcert.
#
# `make` checks the proofs in DL/, prints the checker's theorem with what it assumes, and builds
# ./dlcheck-verified. Needs Coq 8.16 or later, OCaml, ocamlfind and Zarith.

COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
COMPILE = ulimit -s "$$(ulimit -H -s)"; $(COQC) -q -noglob -w -deprecated,-extraction -Q DL DL

.PHONY: all clean
.DELETE_ON_ERROR:

all: dlcheck-verified
	@cat theorem.txt

# Which files each file needs.
include Files.mk

DL/%.vo: DL/%.v
	@echo "checking $<"
	@$(COMPILE) $<

DL/Checker/Extract.vo: DL/Checker/Extract.v
	@echo "extracting the checker"
	@$(COMPILE) $< > theorem.txt

dlcheck-verified: DL/Checker/Extract.vo uint63.ml version.ml driver.ml
	ocamlfind ocamlopt -inline 50 -w -a -package zarith,unix -linkpkg \
	  uint63.ml extracted.mli extracted.ml version.ml driver.ml -o $@

clean:
	find DL \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' \) -delete
	rm -f dlcheck-verified theorem.txt extracted.* *.cmi *.cmx *.o
