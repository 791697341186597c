# Measures two workers against one, and the queue's jobs a second. It needs two idle cores.
.PHONY: bench-cluster
bench-cluster:
	$(GO_TEST) -p 1 -run '^$$' -bench 'TwoWorkers|Queue' ./internal/web/server ./internal/job/cluster
