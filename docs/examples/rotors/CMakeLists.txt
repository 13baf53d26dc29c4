cmake_minimum_required(VERSION 3.16)
project(rotors CXX)

find_package(torsamp 1 REQUIRED)
add_executable(rotors rotors.cpp)
target_link_libraries(rotors PRIVATE torsamp::torsamp)
