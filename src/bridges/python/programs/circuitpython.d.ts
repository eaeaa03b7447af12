/** The text of `circuitpython.py` and `common.py`, which the build joins and shrinks. */
declare const program: string;
export default program;
