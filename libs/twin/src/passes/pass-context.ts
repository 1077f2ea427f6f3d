/** What cutting passes must know besides the torque. */
export interface PassContext {
  /** Null while it is unknown. */
  releaseTorqueNmAt(atMs: number): number | null;
  /** The gauge's known zero error. */
  zeroNmAt(atMs: number): number;
  /** The first change of product after a time; Infinity when none is known. */
  productChangeAfter(atMs: number): number;
}
