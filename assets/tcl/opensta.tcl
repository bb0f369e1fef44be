# Writes a setup report for Slackscope from OpenSTA or OpenROAD, once the design is constrained:
#
#   source opensta.tcl
#   write_slackscope_report timing.rpt ?paths? ?paths_per_endpoint?

proc write_slackscope_report {file {paths 5000} {paths_per_endpoint 10}} {
  set out [open $file w]
  puts $out [format "Time_unit : %.0e Second" [sta::unit_scale time]]
  puts $out [format "Capacitive_load_unit : %.0e Farad" [sta::unit_scale capacitance]]
  close $out

  # OpenSTA 2.6 renamed these options.
  if {[string match *-group_path_count* $sta::cmd_args(report_checks)]} {
    set counts [list -group_path_count $paths -endpoint_path_count $paths_per_endpoint]
  } else {
    set counts [list -group_count $paths -endpoint_count $paths_per_endpoint]
  }
  report_checks -path_delay max {*}$counts -unique_paths_to_endpoint \
    -format full_clock_expanded -fields {input_pins nets fanout capacitance slew} -digits 4 >> $file
}
