/** How many rounds a long random run takes: a tenth of `full`, or all with `KEYVEIL_FULL=1`. */
export const rounds = (full: number): number =>
  process.env.KEYVEIL_FULL === '1' ? full : Math.ceil(full / 10);
