export type Sized = { readonly length: number } | { readonly size: number };
