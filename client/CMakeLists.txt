add_subdirectory(formats)
add_subdirectory(generate)
add_subdirectory(cli)
