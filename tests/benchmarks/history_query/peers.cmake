list(APPEND peers revisit_storage)
