cmake_minimum_required(VERSION 3.21)
project(planner LANGUAGES CXX)

find_package(shopfront REQUIRED)
find_package(Threads REQUIRED)

add_executable(planner planner.cpp)
target_compile_features(planner PRIVATE cxx_std_11)
target_link_libraries(planner PRIVATE shopfront::static Threads::Threads)
