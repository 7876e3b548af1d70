# The man page and completion come from a program that must run on the machine that builds.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(STATUS "No man page or completion without CMAKE_CROSSCOMPILING_EMULATOR")
    return()
endif()

file(GLOB manual_sources CONFIGURE_DEPENDS src/cli/manual/*.c)
add_executable(tacho_manual ${manual_sources})
target_link_libraries(tacho_manual PRIVATE tacho_commands)

add_custom_command(OUTPUT tacho.1 tacho.bash tacho.zsh
    COMMAND tacho_manual man tacho.1
    COMMAND tacho_manual bash tacho.bash
    COMMAND tacho_manual zsh tacho.zsh
    DEPENDS tacho_manual
    COMMENT "Generating the man page and completion")
add_custom_target(manual ALL DEPENDS tacho.1 tacho.bash tacho.zsh)
