# Rebuilds every network and its fits; ONLY="arch-direnet ..." chooses among them.
.PHONY: pretrained
pretrained:
	go run -trimpath ./internal/research/pretrain $(ONLY)
