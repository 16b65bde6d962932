# Waves in GTKWave, and the plug-ins that add the RTL's internals to them. See docs/waves.md.

GTKWAVE ?= gtkwave
groups_of_wave := build wave
INTERNALS := $(BUILD)/internals

.PHONY: wave internals

# Exit status 1 is a failed check, which is all the more reason to look.
wave: all $(if $(filter --wave-internals,$(OPTIONS)),internals) | setup-wave ## run VECTOR with OPTIONS and open its waves
	$(Q)$(BUILD)/lcdcosim run --wave $(BUILD)/wave.fst --fail-dir $(BUILD)/fail $(OPTIONS) \
		-- $(call quoted,$(VECTOR)); status=$$?; \
		if [ $$status -le 1 ]; then $(GTKWAVE) $(BUILD)/wave.gtkw || exit; fi; exit $$status

internals: $(CHIPS:%=internals-%) ## build what --wave-internals needs; internals-CHIP for one chip
internals-%: $(INTERNALS)/%.so FORCE
	@:

# Those that have been built follow the RTL.
all: $(wildcard $(CHIPS:%=$(INTERNALS)/%.so))

$(INTERNALS)/%/all.cpp: $$(call binding_of,$$*) $$(if $$(call binding_of,$$*),$(BUILD)/rtl/%/all.cpp) \
		| setup-build
	$(if $(call binding_of,$*),,$(error there is no chip '$*' (choices: $(CHIPS))))
	$(call say,VERILATE,$* (internals))
	$(Q)rm -rf $(@D) && mkdir -p $(@D)
	$(Q)verilator $(VERILATOR_FLAGS) --public-flat-rw --Mdir $(@D) --prefix V$* --top-module $*_dut \
		$(addprefix -y ,$(call rtl_folders_of,$*)) $<
	$(Q)cd $(@D) && printf '#include "%s"\n' V*.cpp verilator_shim.cpp internals_shim.cpp >$(@F)

$(INTERNALS)/runtime.o: | setup-build
	$(call say,CXX,verilated (internals))
	@mkdir -p $(@D)
	$(Q)printf '#include "%s"\n' verilated.cpp verilated_threads.cpp | \
		$(CXX) -fPIC $(VERILATED_FLAGS) -w -x c++ -c - -o $@

$(INTERNALS)/%.so: $(INTERNALS)/%/all.cpp $(INTERNALS)/runtime.o tb/engine/verilator_shim.cpp \
		$(wildcard tb/engine/internals_[ps]*) tb/engine/rtl.h tb/output/probe.h tb/chips/pins.h
	$(call say,CXX,$* (internals))
	$(Q)$(CXX) -Og -fPIC -shared -Wl,-Bsymbolic $(VERILATED_FLAGS) -w -Itb -Itb/engine -I$(<D) \
		-DCHIP=$* -DRTL=rtl_$* $< $(INTERNALS)/runtime.o -lpthread -o $@

test: $(INTERNALS)/hd44780.so

lint-tidy: $(BUILD)/tidy/internals_shim.ok
$(BUILD)/tidy/internals_shim.ok: tb/engine/internals_shim.cpp $(HEADERS) .clang-tidy | setup-lint setup-build
	$(call say,TIDY,$<)
	$(Q)clang-tidy --quiet $< -- $(VERILATED_FLAGS) $(WARNINGS) -Itb -DRTL=rtl -fno-caret-diagnostics
	@mkdir -p $(@D) && touch $@
