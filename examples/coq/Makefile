# Proves the models, exports their certificates to Coq, and checks the examples against those.

DLCERT ?= dlcert
COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
CHECK = $(COQC) -q -noglob -w -deprecated -Q export/DL DL -Q export/Proofs Proofs

.PHONY: all clean

all:
	"$(DLCERT)" prove car.kyx oscillator.kyx -o proofs
# A conditional proof is not a proof, so its exit code is 1.
	"$(DLCERT)" prove turns.kyx --conditional -o proofs; test $$? = 1
	"$(DLCERT)" export --to coq proofs -o export
	cp Turns.v export/Goals/Turns_conditional_on_1_open_goal.v
	$(MAKE) -C export goals Proofs/Braking_car.vo Proofs/Oscillator.vo
	$(CHECK) Car.v
	$(CHECK) Energy.v
	$(CHECK) NotValid.v

clean:
	rm -rf proofs export *.vo *.vok *.vos .*.aux .lia.cache
