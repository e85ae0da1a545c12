# Filled as the parser arrives.
