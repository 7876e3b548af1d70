# The program cfeis, which is no part of libtacho.
