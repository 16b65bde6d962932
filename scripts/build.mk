# The program, built plainly and with ASan and UBSan.

$(call once,VERILATOR_INCLUDE,echo "$$$$$$$$(verilator --getenv VERILATOR_ROOT)/include")
$(call once,FREETYPE_INCLUDE,pkg-config --cflags-only-I freetype2 | sed 's/-I/-isystem /g')

# A chip is whatever has a binding, tb/chips/FAMILY/CHIP_dut.v. Its RTL is in rtl/FAMILY.
BINDINGS := $(wildcard tb/chips/*/*_dut.v)
CHIPS := $(patsubst %_dut.v,%,$(notdir $(BINDINGS)))
binding_of = $(filter %/$1_dut.v,$(BINDINGS))
family_of = $(notdir $(patsubst %/,%,$(dir $(call binding_of,$1))))
rtl_folders_of = $(RTL_DIR)/common $(RTL_DIR)/$(call family_of,$1)
rtl_of = $(wildcard $(addsuffix /*.v,$(call rtl_folders_of,$1)))

MODEL_SOURCES := $(wildcard csim/*/*.c)
BENCH_SOURCES := $(wildcard $(patsubst %,tb/%/*.c,base check chips chips/* engine font output stimulus))
CLI_SOURCES := $(wildcard tb/cli/*.c)

CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror
SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
MODEL_FLAGS := -std=c11 $(WARNINGS) -Icsim/include
BENCH_FLAGS = $(MODEL_FLAGS) -D_GNU_SOURCE -Itb $(FREETYPE_INCLUDE) \
	-isystem $(VERILATOR_INCLUDE)/gtkwave
VERILATED_FLAGS = -std=c++17 -faligned-new -isystem $(VERILATOR_INCLUDE) \
	-isystem $(VERILATOR_INCLUDE)/vltstd
shim_flags = $(VERILATED_FLAGS) $(WARNINGS) -Itb -DCHIP=$1 -isystem $(BUILD)/rtl/$1
LIBS := -lfreetype -lpng -lgif -lz -lm -lpthread

# Warnings do not stop a build, so that any RTL_DIR can be tried; `make lint` judges them.
VERILATOR_FLAGS := --cc -O3 --x-assign unique --x-initial unique --no-timing -Wno-fatal \
	-Werror-PINMISSING

# Changes when RTL_DIR does.
$(BUILD)/rtl/folder: FORCE
	@mkdir -p $(@D)
	@test -d '$(RTL_DIR)' || { echo 'RTL_DIR=$(RTL_DIR): no such folder' >&2; exit 2; }
	@echo '$(abspath $(RTL_DIR))' | cmp -s - $@ || echo '$(abspath $(RTL_DIR))' >$@

$(BUILD)/rtl/%/all.cpp: $$(call binding_of,$$*) $$(call rtl_of,$$*) $(BUILD)/rtl/folder | setup-build
	$(call say,VERILATE,$*)
	$(Q)rm -rf $(@D) && mkdir -p $(@D)
	$(Q)verilator $(VERILATOR_FLAGS) --Mdir $(@D) --prefix V$* --top-module $*_dut \
		$(addprefix -y ,$(call rtl_folders_of,$*)) $<
	$(Q)cd $(@D) && printf '#include "%s"\n' V*.cpp >$(@F)

$(BUILD)/rtl/%.o: $(BUILD)/rtl/%/all.cpp
	$(call say,CXX,$*)
	$(Q)$(CXX) $(CXXFLAGS) $(VERILATED_FLAGS) -w -c $< -o $@

# Verilator's run-time library, and the FST writer that comes with it.
RUNTIME := $(patsubst %,$(BUILD)/runtime/%.o,verilated verilated_threads fstapi fastlz lz4)

$(BUILD)/runtime/veri%.o: | setup-build
	$(call say,CXX,veri$*)
	@mkdir -p $(@D)
	$(Q)$(CXX) -O1 $(VERILATED_FLAGS) -w -c $(VERILATOR_INCLUDE)/veri$*.cpp -o $@

$(BUILD)/runtime/%.o: | setup-build
	$(call say,CC,$*)
	@mkdir -p $(@D)
	$(Q)$(CC) -O2 -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' -w \
		-c $(VERILATOR_INCLUDE)/gtkwave/$*.c -o $@

# $(call flavour,FOLDER,FLAGS,PROGRAM) defines one way to build everything. FOLDER_OBJECTS is all of
# it but the command line.
define flavour
$1_OBJECTS := $(patsubst %.c,$(BUILD)/$1/%.o,$(MODEL_SOURCES) $(BENCH_SOURCES)) \
	$(CHIPS:%=$(BUILD)/$1/shim/%.o) $(CHIPS:%=$(BUILD)/rtl/%.o) $(RUNTIME)

$(BUILD)/$1/%.o: %.c | setup-build
	$$(call say,CC,$$<$(if $2, ($1)))
	@mkdir -p $$(@D)
	$(Q)$$(CC) $$(CFLAGS) $$(if $$(filter csim/%,$$<),$$(MODEL_FLAGS),$$(BENCH_FLAGS)) $$($2) \
		-MMD -MP -c $$< -o $$@

$(BUILD)/$1/shim/%.o: tb/engine/verilator_shim.cpp tb/engine/rtl.h tb/chips/pins.h \
		$(BUILD)/rtl/%/all.cpp
	$$(call say,CXX,$$* shim$(if $2, ($1)))
	@mkdir -p $$(@D)
	$(Q)$$(CXX) $$(CXXFLAGS) $$(call shim_flags,$$*) $$($2) -c $$< -o $$@

$3: $(CLI_SOURCES:%.c=$(BUILD)/$1/%.o) $$($1_OBJECTS)
	$$(call say,LINK,$$@)
	$(Q)$$(CXX) $$(LDFLAGS) $$($2) $$^ $$(LIBS) -o $$@

-include $(wildcard $(patsubst %,$(BUILD)/$1/%.d,*/*/* tb/chips/*/*))
endef

$(eval $(call flavour,plain,,$(BUILD)/lcdcosim))
$(eval $(call flavour,asan,SANITIZE,$(BUILD)/lcdcosim-asan))
