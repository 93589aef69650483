import fc from "fast-check";

// Property tests repeat exactly. CASTILE_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.CASTILE_SEED ?? 1) });
