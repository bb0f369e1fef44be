/** The one shape of every error and warning that reaches a user. */
export interface Diagnostic {
  /** Stable, for scripts: `area.cause`, such as `timing.truncated`. */
  code: string;
  /** What is wrong, as a sentence. */
  message: string;
  file?: string;
  line?: number;
  /** What to do about it. */
  hint?: string;
}

export function formatDiagnostic({ code, message, file, line, hint }: Diagnostic): string {
  const place = file === undefined ? "" : `${file}${line === undefined ? "" : `:${line}`}: `;
  return `${place}${message}${hint === undefined ? "" : ` ${hint}`} [${code}]`;
}

/** A fault in what the user gave us. Any other exception is a bug. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
    this.name = "InputError";
    this.diagnostic = diagnostic;
  }
}
