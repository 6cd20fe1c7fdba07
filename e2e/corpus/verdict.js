/** The engine's words for a sound, table or analysis file that is absent. Missing code is worded otherwise. */
const MISSING_DATA = /^The file ".+" is not in the project/;
/** What follows from it: the table that was to hold the file does not exist. */
const MISSING_TABLE = /\b(f?table|ftgen)\b/i;

/** Whether an instrument's errors all come of a data file that is not there. */
export function lacksOnlyData(errors) {
  const first = errors.findIndex(({ message }) => MISSING_DATA.test(message));
  return first === 0 && errors.every(({ message }) => MISSING_DATA.test(message) || MISSING_TABLE.test(message));
}
