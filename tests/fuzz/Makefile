# For `run`. Only the layers that the harnesses reach are built, since instrumenting is slow.
out := build-fuzz
harnesses := entries terms plays
sources := $(shell find src/base src/syntax src/model -name '*.c') tests/support/same_term.c
objects := $(sources:%.c=$(out)/%.o) $(out)/parser.o $(out)/lexer.o
sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all
compile := clang -std=c17 -D_GNU_SOURCE -g -O1 -MMD $(sanitize) -fsanitize=fuzzer-no-link \
	-Iinclude -Isrc -I$(out) $(shell pkg-config --cflags glib-2.0 gmp)

.PHONY: $(harnesses)
.SECONDARY:
$(harnesses): %: $(out)/%

$(harnesses:%=$(out)/%): $(out)/%: $(out)/tests/fuzz/%.o $(objects)
	clang $(sanitize) -fsanitize=fuzzer -o $@ $^ $(shell pkg-config --libs glib-2.0 gmp) -lm

$(out)/%.o: %.c | $(out)/parser.c
	mkdir -p $(@D)
	$(compile) -c -o $@ $<

$(out)/parser.o $(out)/lexer.o: %.o: %.c | $(out)/parser.c
	$(compile) -c -o $@ $<

$(out)/parser.c: grammar/parser.y
	mkdir -p $(@D)
	bison --defines=$(out)/parser.h --output=$@ $<

$(out)/lexer.c: grammar/lexer.l
	mkdir -p $(@D)
	flex --outfile=$@ $<

-include $(objects:.o=.d) $(harnesses:%=$(out)/tests/fuzz/%.d)
