// The pages load dygraphs as a plain script, which makes it a global.
import type Library from "dygraphs";
import type { dygraphs as Types } from "dygraphs";

declare global {
  type Dygraph = Library;
  const Dygraph: typeof Library & { numericTicks: Types.Ticker };
  namespace dygraphs {
    type Area = Types.Area;
    type Ticker = Types.Ticker;
  }
}
