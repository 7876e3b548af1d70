# Jansson reads JSON (src/text/json_reader.h).
tacho_lazy_dependency(JANSSON jansson jansson.h)
