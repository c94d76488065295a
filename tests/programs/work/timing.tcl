# For OpenSTA: the timing of two inverters.
proc write {name text} {
    set file [open $name w]
    puts $file $text
    close $file
    return $name
}
read_liberty [write cells.lib {
    library (cells) {
        delay_model : table_lookup;
        time_unit : "1ns";
        capacitive_load_unit (1, pf);
        input_threshold_pct_rise : 50; input_threshold_pct_fall : 50;
        output_threshold_pct_rise : 50; output_threshold_pct_fall : 50;
        slew_lower_threshold_pct_rise : 10; slew_lower_threshold_pct_fall : 10;
        slew_upper_threshold_pct_rise : 90; slew_upper_threshold_pct_fall : 90;
        cell (INV) {
            pin (A) { direction : input; capacitance : 0.01; }
            pin (Y) {
                direction : output;
                function : "!A";
                timing () {
                    related_pin : "A";
                    cell_rise (scalar) { values ("0.25"); }
                    cell_fall (scalar) { values ("0.15"); }
                    rise_transition (scalar) { values ("0.1"); }
                    fall_transition (scalar) { values ("0.1"); }
                }
            }
        }
    }
}]
read_verilog [write top.v {
    module top (a, y);
        input a; output y; wire n;
        INV first (.A(a), .Y(n));
        INV second (.A(n), .Y(y));
    endmodule
}]
link_design top
create_clock -name clock -period 2
set_input_delay -clock clock 0.5 [all_inputs]
set_output_delay -clock clock 0.5 [all_outputs]
report_checks
puts [lmap cell [get_cells *] {get_full_name $cell}]
puts finished
