list(APPEND peers revisit_test_history)
