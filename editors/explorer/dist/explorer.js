document.body.textContent = "lrlens";
