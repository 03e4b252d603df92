# Written by dlcert.
#
# `make` checks the library in DL/ and every theory in Proofs/, and prints what each theorem
# assumes. `make Proofs/NAME.report` does so for one theory. Needs Coq 8.16 or later, and Bignums.

COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
# Deeply nested formulas and long proofs need more than the usual stack.
COMPILE = ulimit -s "$$(ulimit -H -s)"; $(COQC) -q -noglob -w -deprecated -Q DL DL -Q Proofs Proofs

.PHONY: all library clean
.DELETE_ON_ERROR:
.SECONDARY:

all:

# LIBRARY, THEORIES, and which files each of them needs.
include Files.mk

all: $(THEORIES:=.report)

library: $(LIBRARY:=.vo)

DL/%.vo: DL/%.v
	@echo "checking $<"
	@$(COMPILE) $<

Proofs/%.vo Proofs/%.assumptions: Proofs/%.v
	@echo "checking $<"
	@$(COMPILE) $< > Proofs/$*.assumptions

Proofs/%.report: Proofs/%.vo Proofs/%.assumptions
	@echo "Print Assumptions, for Proofs/$*.v:"
	@cat Proofs/$*.assumptions

clean:
	find DL Proofs \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '*.assumptions' \) -delete
