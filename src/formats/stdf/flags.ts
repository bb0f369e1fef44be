// A result's flags are TEST_FLG in the low byte and PARM_FLG in the high byte.
export const ALARM = 0x01;
export const INVALID = 0x02;
export const UNRELIABLE = 0x04;
export const TIMEOUT = 0x08;
export const NOT_EXECUTED = 0x10;
export const ABORTED = 0x20;
export const SCALE_ERROR = 0x100;
export const DRIFT = 0x200;
export const OSCILLATION = 0x400;
/** These two compare with the test's limits. By themselves they mark a failing result, which is still a value. */
export const HIGH = 0x800;
export const LOW = 0x1000;

/** The record holds no result at all. */
export const NO_RESULT = INVALID | NOT_EXECUTED;
/** The specification allows a result to be relied on only where none of these is set. */
export const UNTRUSTED =
  NO_RESULT | ALARM | UNRELIABLE | TIMEOUT | ABORTED | SCALE_ERROR | DRIFT | OSCILLATION;
