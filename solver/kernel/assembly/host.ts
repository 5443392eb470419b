// Imported from solver/kernel/kernel.ts.
export declare function expired(): bool;
export declare function improved(address: usize, length: i32, cost: f64, work: f64): void;
export declare function tooLong(): void;
