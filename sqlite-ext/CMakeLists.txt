# Filled as the extension arrives.
