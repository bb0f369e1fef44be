// The inner loops of kernels and SVR, in AssemblyScript; ../kernels/workspace.ts loads and types them.
// A `usize` is the address of a vector of f32, unless it says otherwise. Vectors are padded to whole
// SIMD registers, so loops may run up to three elements past `count`.
export * from "./kernels";
export * from "./smo";
export * from "./vectors";
