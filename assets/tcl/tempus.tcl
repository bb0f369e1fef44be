# Writes a setup report for Slackscope from Tempus or Innovus, under either user interface:
#
#   source tempus.tcl
#   write_slackscope_report timing.rpt ?paths? ?paths_per_endpoint?

proc write_slackscope_report {file {paths 5000} {paths_per_endpoint 10}} {
  if {[llength [info commands is_common_ui_mode]] && [is_common_ui_mode]} {
    set columns [list -split_delay -fields {timing_point arc edge cell fanout load transition
      delay incr_delay user_derate arrival pin_location}]
  } else {
    set columns [list -net -format {pin edge net cell fanout load slew
      delay incr_delay user_derate arrival pin_location}]
  }
  # full_clock lists both clock trees, and alone gives the time of the capture edge in the legacy layout.
  report_timing -late -max_paths $paths -nworst $paths_per_endpoint -path_type full_clock {*}$columns > $file
}
