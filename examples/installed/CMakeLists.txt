# A project of your own, which uses the installed SDK.
cmake_minimum_required(VERSION 3.25)
project(robot CXX)

find_package(revisit REQUIRED)
add_executable(upload_example ../upload_example.cc)
target_link_libraries(upload_example PRIVATE revisit::sdk)
