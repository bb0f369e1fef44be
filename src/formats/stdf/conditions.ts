import type { Condition } from "../../model/silicon.ts";
import { present } from "../present.ts";

// STDF has a field for temperature but none for voltage, so test programs put it in free text.
const NAMED_VOLTAGE = /(?<![a-z])(?:v(?:dd|cc|core)\w*|volt(?:age)?)\s*[=:]\s*(\d*\.?\d+)\s*(mv)?/i;
const NAMED_TEMPERATURE = /(?<![a-z])(?:tst_)?temp(?:erature)?\s*[=:]\s*([^,;]+)/i;
const VOLTAGE_WORD = /(?<![a-z\d.])(?:(\d(?:[.p]\d+)?)v|(\d{3,4})mv)(?![a-z\d])/i;
const TEMPERATURE_WORD = /(?<![A-Za-z\d.])(m|n|(?<![A-Za-z\d])-)?(\d{2,3}|0)C(?![A-Za-z\d])/;

/** Reads `25`, `-40C`, `85 degC`, `77F` and `300K`, in °C. Words such as `HOT` give nothing. */
export function readTemperature(text: string): number | undefined {
  const [, digits, scale = "c"] =
    /^\s*([-+]?\d+(?:\.\d+)?)\s*(?:°|deg\w*?)?\s*([cfk])?(?!\S)/.exec(text.toLowerCase()) ?? [];
  if (digits === undefined) return undefined;
  const value = Number(digits);
  return scale === "c" ? value : Number((scale === "k" ? value - 273.15 : (value - 32) / 1.8).toFixed(2));
}

/** What settings such as `VDD=0.9 TEMP=85` state. */
export function statedCondition(text: string): Condition {
  const [, volts, milli] = NAMED_VOLTAGE.exec(text) ?? [];
  const temperature = NAMED_TEMPERATURE.exec(text)?.[1];
  return present({
    voltageV: volts === undefined ? undefined : Number(volts) / (milli ? 1000 : 1),
    temperatureC: temperature === undefined ? undefined : readTemperature(temperature),
  });
}

/** What a test's name states, also in words of its own such as `0p85V`, `850mV` and `m40C`. */
export function conditionInName(name: string): Condition {
  const [, volts, millivolts] = VOLTAGE_WORD.exec(name) ?? [];
  const [, minus, degrees] = TEMPERATURE_WORD.exec(name) ?? [];
  const voltageV = volts ? Number(volts.replace(/p/i, ".")) : Number(millivolts) / 1000;
  return present({
    voltageV: voltageV > 0 ? voltageV : undefined,
    temperatureC: degrees ? Number((minus ? "-" : "") + degrees) : undefined,
    ...statedCondition(name),
  });
}
