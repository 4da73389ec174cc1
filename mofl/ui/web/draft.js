// Keeps a draft in the browser: in sessionStorage for this tab, and in localStorage for the next one.
const greeted = new Set();

function storage(name) {
  try {
    return window[name];
  } catch {
    return null; // the browser forbids it
  }
}

export default function ({ data, setTriggerValue }) {
  const [tab, lasting] = [storage("sessionStorage"), storage("localStorage")];
  if (data.greeting && !greeted.has(data.greeting)) {
    greeted.add(data.greeting);
    const store = tab?.getItem("mofl.project") ? tab : lasting;
    const [project, weights] = ["project", "weights"].map((slot) => store?.getItem(`mofl.${slot}`) ?? "");
    // The greeting stands until it is answered, and a rerun in flight can swallow the answer.
    const answer = () => setTriggerValue("draft", { project, weights });
    const timer = setInterval(answer, 3000);
    answer();
    return () => {
      clearInterval(timer);
      greeted.delete(data.greeting);
    };
  }
  if (data.text) {
    try {
      for (const store of data.lasting ? [tab, lasting] : [tab]) store.setItem(`mofl.${data.slot}`, data.text);
    } catch {
      if (!greeted.has("full")) setTriggerValue("full", true);
      greeted.add("full");
    }
  }
}
