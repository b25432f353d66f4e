list(APPEND peers revisit_bench_programs)
