# Written by dlcert. Needs Coq 8.16 or later, or Rocq, and Bignums.
#
#   make         checks the library in DL/ and every theory in Proofs/, and prints what each
#                theorem assumes. `make Proofs/NAME.report` does so for one theory.
#   make quick   checks the same, and prints one summary of what they assume.
#   make goals   checks your proofs of the open goals, in Goals/.

COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
# Deeply nested formulas and long proofs need more than the usual stack.
COMPILE = ulimit -s "$$(ulimit -H -s)"; $(COQC) -q -noglob -w -deprecated -Q DL DL

.PHONY: all library quick goals clean
.DELETE_ON_ERROR:
.SECONDARY:

all:

# LIBRARY, THEORIES, GOALS, and which files each of them needs.
include Files.mk

all: $(THEORIES:=.report)

library: $(LIBRARY:=.vo)

DL/%.vo: DL/%.v
	@echo "checking $<"
	@$(COMPILE) $<

Proofs/%.vo Proofs/%.assumptions: Proofs/%.v
	@echo "checking $<"
	@$(COMPILE) -Q Proofs Proofs $< > Proofs/$*.assumptions

Proofs/%.report: Proofs/%.vo Proofs/%.assumptions
	@echo "Print Assumptions, for Proofs/$*.v:"
	@cat Proofs/$*.assumptions

# A copy of each theory is checked without its last line, which takes most of the time.
Quick/%.vo: Proofs/%.v
	@echo "checking $<"
	@mkdir -p Quick
	@sed '/^Print Assumptions /d' $< > Quick/$*.v
	@$(COMPILE) -Q Quick Proofs Quick/$*.v

Summary.assumptions: Summary.v $(THEORIES:Proofs/%=Quick/%.vo)
	@$(COMPILE) -Q Quick Proofs $< > $@

quick: Summary.assumptions
	@echo "Theories checked: $(words $(THEORIES)), of which $(words $(GOALS)) have open goals."
	@echo "Their theorems assume only these axioms, which Summary.assumptions states:"
	@awk '/^( |Axioms:)/ { next } \
	  $$1 ~ /^(PrimInt63|Uint63|Uint63Axioms)\./ { integers++; next } { print "  " $$1 } \
	  END { print "  " integers + 0 " about machine integers (PrimInt63, Uint63)" }' $<

goals: $(GOALS:=.vo)

Goals/%.vo: Goals/%.v Proofs/%.vo
	@echo "checking $<"
	@$(COMPILE) -Q Proofs Proofs -Q Goals Goals $<

clean:
	rm -rf Quick
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '*.assumptions' \) -delete
