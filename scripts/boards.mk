# The font memories in simulation. See docs/boards.md.

FPGA := $(BUILD)/fpga
FPGA_RTL := $(wildcard $(RTL_DIR)/fpga/*.v)
HARNESS_SOURCES := $(filter-out %/design.c,$(wildcard tb/fpga/*.c))

# $(FPGA)/sim-DESIGN is the program with a design in one chip's place: flash-CHIP or ram-CHIP.
design_kind = $(word 1,$(subst -, ,$1))
design_chip = $(word 2,$(subst -, ,$1))
is_hd44780 = $(filter hd44780,$(call family_of,$(call design_chip,$1)))
design_rom = $(if $(call is_hd44780,$1),a00,$(if $(filter xd1602a0,$(call design_chip,$1)),korean,jis))
# The ROM in its block RAM, if that is where its font is.
ram_rom = $(if $(filter ram,$(call design_kind,$1)),$(call design_rom,$1))

design_binding = tb/fpga/font_dut.v $(call binding_of,$(call design_chip,$1))
design_verilog = $(call design_binding,$1) --top-module font_dut -DDUT=$(call design_chip,$1)_dut \
	$(addprefix -y ,$(RTL_DIR)/fpga $(call rtl_folders_of,$(call design_chip,$1))) \
	$(if $(call ram_rom,$1),-DFONT_FILE='"$(abspath $(FPGA))/$(call ram_rom,$1).hex"' \
		-DFONT_BYTES=$(if $(call is_hd44780,$1),4096,266240))
design_fields = .chip = "$(call design_chip,$1)"$(if $(call ram_rom,$1),$(comma) .rom = "$(call ram_rom,$1)")
comma := ,

$(FPGA)/%.hex: $(BUILD)/fonts/%.bin
	@mkdir -p $(@D)
	$(Q)od -An -v -tx1 $< >$@

# The program looks for the fonts beside itself.
$(FPGA)/fonts: | $(FONT_IMAGES)
	@mkdir -p $(@D) && ln -sfn ../fonts $@

$(FPGA)/rtl/%/all.cpp: $$(call design_binding,$$*) $$(call rtl_of,$$(call design_chip,$$*)) \
		$(FPGA_RTL) $(BUILD)/rtl/folder | setup-build
	$(call say,VERILATE,$*)
	$(Q)rm -rf $(@D) && mkdir -p $(@D)
	$(Q)verilator $(VERILATOR_FLAGS) --Mdir $(@D) --prefix Vdesign $(call design_verilog,$*)
	$(Q)cd $(@D) && printf '#include "%s"\n' V*.cpp engine/verilator_shim.cpp >$(@F)

$(FPGA)/rtl/%/all.o: $(FPGA)/rtl/%/all.cpp tb/engine/verilator_shim.cpp tb/engine/rtl.h tb/chips/pins.h
	$(call say,CXX,$*)
	$(Q)$(CXX) -O1 $(VERILATED_FLAGS) -w -Itb -I$(@D) -DCHIP=design -c $< -o $@

$(FPGA)/rtl/%/design.o: tb/fpga/design.c tb/fpga/harness.h $(FPGA)/rtl/%/all.cpp
	$(Q)$(CC) $(BENCH_FLAGS) -DDESIGN='$(call design_fields,$*)' -c $< -o $@

HARNESS_WRAPPED := sim_open bench_open bench_conclude

$(FPGA)/sim-%: $(FPGA)/rtl/%/all.o $(FPGA)/rtl/%/design.o $(plain_OBJECTS) \
		$(patsubst %.c,$(BUILD)/plain/%.o,$(CLI_SOURCES) $(HARNESS_SOURCES)) \
		| $(FPGA)/fonts $$(addprefix $(FPGA)/,$$(addsuffix .hex,$$(call ram_rom,$$*)))
	$(call say,LINK,$@)
	$(Q)$(CXX) $(LDFLAGS) $(HARNESS_WRAPPED:%=-Wl,--wrap=%) $^ $(LIBS) -o $@

$(BUILD)/unit/test_flash: $(BUILD)/asan/tb/fpga/flash.o

test: $(FPGA)/sim-flash-hd66730 $(FPGA)/sim-flash-hd66732

lint-rtl: $(addprefix lint-fpga-,flash-hd66730 ram-hd66732 ram-hd44780)
lint-fpga-%: FORCE | setup-build
	$(call say,LINT,$*)
	$(Q)verilator --lint-only -Wall --default-language 1364-2005 $(call design_verilog,$*)

lint-tidy: $(patsubst %,$(BUILD)/tidy/%.ok,$(wildcard tb/fpga/*.c))
$(BUILD)/tidy/tb/fpga/design.c.ok: BENCH_FLAGS += -DDESIGN=
