# Proves the model, exports its certificate to Coq, and checks the two examples against that.

DLCERT ?= dlcert
COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
CHECK = $(COQC) -q -noglob -w -deprecated -Q export/DL DL -Q export/Proofs Proofs

.PHONY: all clean

all:
	"$(DLCERT)" prove oscillator.kyx -o proofs
	"$(DLCERT)" export --to coq proofs -o export
	$(MAKE) -C export
	$(CHECK) Energy.v
	$(CHECK) NotValid.v

clean:
	rm -rf proofs export *.vo *.vok *.vos .*.aux .lia.cache
