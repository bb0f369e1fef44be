# Writes a setup report for Slackscope from PrimeTime, after update_timing:
#
#   source primetime.tcl
#   write_slackscope_report timing.rpt ?paths? ?paths_per_endpoint?

proc write_slackscope_report {file {paths 5000} {paths_per_endpoint 10}} {
  redirect $file {
    report_units
    # Without a slack limit, -max_paths reports only the paths that violate.
    report_timing -delay_type max -max_paths $paths -nworst $paths_per_endpoint -unique_pins \
      -slack_lesser_than 1e9 -path_type full_clock_expanded -input_pins -nets -capacitance \
      -transition_time -crosstalk_delta -derate -significant_digits 4
  }
}
