# What an installation holds. Its files find each other by relative paths, so it may be moved.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/shopfront)
if(WIN32)
    set(shared_folder ${CMAKE_INSTALL_BINDIR})
else()
    set(shared_folder ${CMAKE_INSTALL_LIBDIR})
    file(CREATE_LINK ${shared} "${PROJECT_BINARY_DIR}/${built}" SYMBOLIC)
    install(FILES "${PROJECT_BINARY_DIR}/${built}" DESTINATION ${shared_folder})
endif()

set(scope "")
configure_file(${CMAKE_CURRENT_LIST_DIR}/targets.cmake.in shopfront-targets.cmake @ONLY)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/shopfront-config.cmake.in shopfront-config.cmake
    INSTALL_DESTINATION ${package_folder}
    PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR shared_folder)
write_basic_package_version_file(shopfront-config-version.cmake COMPATIBILITY SameMajorVersion)

file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_libraries)
configure_file(${CMAKE_CURRENT_LIST_DIR}/shopfront.pc.in shopfront.pc @ONLY)

install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(PROGRAMS "${PROJECT_BINARY_DIR}/${shared}" DESTINATION ${shared_folder})
install(FILES ${archives} DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES "${PROJECT_BINARY_DIR}/shopfront.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
foreach(part config config-version targets)
    install(FILES "${PROJECT_BINARY_DIR}/shopfront-${part}.cmake" DESTINATION ${package_folder})
endforeach()
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION ${CMAKE_INSTALL_DOCDIR})
