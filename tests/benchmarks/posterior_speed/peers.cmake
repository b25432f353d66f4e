find_package(octomap REQUIRED)
list(APPEND peers octomap)
